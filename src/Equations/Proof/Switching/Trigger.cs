using Certode.Equations.Proof.Graph;

namespace Certode.Equations.Proof.Switching;

/// <summary>The guard of a reset, or the difference of a condition's sides, with its switches set.</summary>
/// <param name="Formula">What it then is.</param>
/// <param name="Sign">Its sign.</param>
internal readonly record struct Trigger(Node Formula, int Sign);
