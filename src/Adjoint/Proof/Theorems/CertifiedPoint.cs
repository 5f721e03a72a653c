using Certode.Arbitrary;
using Certode.Equations;
using Certode.Equations.Proof.Switching;

namespace Certode.Adjoint;

/// <summary>Balls that hold the exact solution at one time, for every choice of the uncertain inputs.</summary>
public sealed class CertifiedPoint
{
    private const int AuxiliaryGuardBits = 32;

    [KernelOnly]
    internal CertifiedPoint(Rational time, NamedValues<Ball> state, NamedValues<Ball> auxiliaries)
    {
        Time = time;
        State = state;
        Auxiliaries = auxiliaries;
    }

    /// <summary>
    /// The point of a state that includes the uncertain parameters, with the auxiliary quantities evaluated on it.
    /// </summary>
    [KernelOnly]
    internal static CertifiedPoint Of(Problem problem, Rational time, Ball[] state, Rational? unbrokenSince = null)
    {
        int bits = state[0].Precision + AuxiliaryGuardBits;
        Ball[] auxiliaries =
            problem.Auxiliaries.Count == 0
                ? []
                : PointValues.Auxiliaries(problem, state, Ball.FromRational(time, bits), time, bits);
        return new(
            time,
            new(problem.Variables, state[..problem.Variables.Count]),
            new(problem.Auxiliaries, auxiliaries)
        )
        {
            Parameters = state[problem.Variables.Count..],
            UnbrokenSince = unbrokenSince,
        };
    }

    /// <summary>
    /// The narrower of two balls for each quantity. The other point must be of the same problem and time.
    /// </summary>
    [KernelOnly]
    internal CertifiedPoint Narrowed(CertifiedPoint other)
    {
        static NamedValues<Ball> Narrower(NamedValues<Ball> left, NamedValues<Ball> right) =>
            new(left.Names, [.. left.Zip(right, (one, two) => one.Radius <= two.Radius ? one : two)]);
        return new(Time, Narrower(State, other.State), Narrower(Auxiliaries, other.Auxiliaries))
        {
            Parameters = Parameters ?? other.Parameters,
            UnbrokenSince = UnbrokenSince ?? other.UnbrokenSince,
        };
    }

    /// <summary>The exact time.</summary>
    public Rational Time { get; }

    /// <summary>
    /// For a time that was asked for as a formula, such as <c>2*pi</c>, that formula; otherwise null. The balls hold at
    /// its exact value, at <see cref="Time"/>, which lies just past it, and between the two.
    /// </summary>
    public string? Exactly { get; [KernelOnly] internal init; }

    /// <summary>The variables, in the order of their equations. Each ball is finite.</summary>
    public NamedValues<Ball> State { get; }

    /// <summary>The auxiliary quantities. One that may be undefined here is <see cref="Ball.Indeterminate"/>.</summary>
    public NamedValues<Ball> Auxiliaries { get; }

    /// <summary>The variable or auxiliary quantity with this name, in any letter case.</summary>
    /// <exception cref="KeyNotFoundException">There is no such name.</exception>
    public Ball this[string name] =>
        State.IndexOf(name) < 0 && Auxiliaries.IndexOf(name) >= 0 ? Auxiliaries[name] : State[name];

    /// <summary>The uncertain and the assigned parameters, where they were kept.</summary>
    internal IReadOnlyList<Ball>? Parameters { get; private init; }

    /// <summary>
    /// An earlier time, after which no reset acts up to and at <see cref="Time"/>; null if none is known.
    /// </summary>
    internal Rational? UnbrokenSince { get; private init; }
}
