namespace Certode.Runs.Format;

/// <summary>What became of a saved record that a march was given.</summary>
internal enum Replayed
{
    /// <summary>The file has no further whole record.</summary>
    Nothing,

    Taken,

    /// <summary>It does not go on from where the march stands, toward its next reported time.</summary>
    Misplaced,

    /// <summary>The proof did not take it.</summary>
    Refused,
}
