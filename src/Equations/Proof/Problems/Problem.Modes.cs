using System.Numerics;
using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Switching;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations;

public sealed partial class Problem
{
    private readonly Dictionary<string, ModeSystem> modes = [];
    private readonly Lock gate = new();
    private CompiledSystem? frame;
    private bool? isSwitched;

    /// <summary>
    /// Whether the equations change along a run. <see cref="Compile"/> then refuses them, or misses a power's zero.
    /// </summary>
    internal bool IsSwitched => isSwitched ??= new SystemCompiler(this).NeedsModes();

    /// <summary>
    /// The names and initial values. It is <see cref="Compile"/>, but a switched problem's has no slopes.
    /// </summary>
    internal CompiledSystem Frame()
    {
        lock (gate)
        {
            return frame ??= IsSwitched ? new SystemCompiler(this).CompileFrame() : Compile();
        }
    }

    /// <summary>The equations of one mode. The same answers give the same object.</summary>
    internal ModeSystem ModeOf(IReadOnlyList<BigInteger> answers)
    {
        string key = string.Join(' ', answers);
        lock (gate)
        {
            if (!modes.TryGetValue(key, out ModeSystem? mode))
            {
                modes[key] = mode = new ModeSystem(this, answers);
            }

            return mode;
        }
    }

    /// <summary>
    /// The problem for a run from another time. It is this one, unless a base such as that of sqrt(t) is zero at only one
    /// of the two starts.
    /// </summary>
    internal Problem ForRunFrom(Rational? time) =>
        time is { } from && from != StartTime && StartingAt(from) is var moved && moved.IsSwitched != IsSwitched
            ? moved
            : this;
}
