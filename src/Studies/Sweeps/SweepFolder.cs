using Certode.Adjoint;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;
using Certode.Runs;
using Certode.Runs.Format;

namespace Certode.Studies.Sweeps;

/// <summary>
/// The folder of a saved sweep: a saved run for each value, named after it, so that any split of the values can share
/// it.
/// </summary>
internal sealed class SweepFolder(string folder, string name)
{
    private const int MaxValueLength = 60;

    public string PathOf(Rational value)
    {
        string text = value.ToString().Replace('/', '_');
        return Path.Join(folder, $"{name}={(text.Length <= MaxValueLength ? text : Documents.Hash(text)[..32])}");
    }

    /// <summary>The claim of a value's run; null if that has not finished.</summary>
    /// <exception cref="FaultyRunException">The run there is not the one requested.</exception>
    public RunClaim? Read(Rational value, Request request)
    {
        string path = PathOf(value);
        if (!RunFolder.HoldsRun(path))
        {
            return null;
        }

        RunFolder run = RunFolder.Open(path, mend: true);
        RunClaim? claim = run.ReadWholeClaim();

        string? difference = run.DifferenceFrom(request, claim);
        return difference is null
            ? claim
            : throw new FaultyRunException(
                $"{path} belongs to another sweep: {difference}. Give the same options as before, or name another folder."
            );
    }
}
