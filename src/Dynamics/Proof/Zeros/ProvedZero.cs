using Certode.Arbitrary;
using Certode.Dynamics.Proof;

namespace Certode.Dynamics;

/// <summary>A system of equations has exactly one zero in <see cref="Neighbourhood"/>, and it lies in <see cref="Enclosure"/>.</summary>
public sealed class ProvedZero
{
    private ProvedZero(
        IMap map,
        BallVector parameters,
        BallVector neighbourhood,
        BallVector enclosure,
        BallMatrix derivative
    )
    {
        Map = map;
        Parameters = parameters;
        Neighbourhood = neighbourhood;
        Enclosure = enclosure;
        FullDerivative = derivative;
    }

    /// <summary>A box that holds the zero.</summary>
    public BallVector Enclosure { get; }

    /// <summary>A box that holds no other zero.</summary>
    public BallVector Neighbourhood { get; }

    /// <summary>Encloses the system's derivative at the zero, with about half the digits of <see cref="Enclosure"/>.</summary>
    public BallMatrix Derivative => FullDerivative[.., ..Enclosure.Count];

    internal IMap Map { get; }

    /// <summary>All of this holds for each choice of the parameters in this box.</summary>
    internal BallVector Parameters { get; }

    /// <summary>The derivative by the unknowns and the parameters.</summary>
    internal BallMatrix FullDerivative { get; }

    /// <summary>Each other zero differs from this one by more than this, in some unknown.</summary>
    internal Magnitude Isolation =>
        Neighbourhood
            .Zip(Enclosure, (outer, inner) =>
                Magnitude.SubtractDown(
                    outer.Radius,
                    (inner - Ball.Exact(outer.Midpoint, outer.Precision)).UpperMagnitude
                )
            )
            .Min();

    /// <summary>The interval Newton test (docs/internals/orbits.md, Z1). Null if it fails.</summary>
    /// <param name="map">The equations.</param>
    /// <param name="box">The box of unknowns to try, whose precision is used.</param>
    /// <param name="parameters">The box of parameters.</param>
    /// <param name="image">The box's image, which shows the search what to try next.</param>
    internal static ProvedZero? TryProve(IMap map, BallVector box, BallVector parameters, out BallVector image)
    {
        BallMatrix derivative = map.Derivative([.. box, .. parameters]);
        image = NewtonImage(map, box.Midpoint, parameters, derivative, box.Precision);
        return box.IsFinite && image.IsFinite && box.Contains(image)
            ? new(map, parameters, box, image, derivative)
            : null;
    }

    /// <summary>The same zero after one more Newton step (Z2), which evaluates the map and its derivative with so many bits.</summary>
    internal ProvedZero Tighten(int valueBits, int derivativeBits)
    {
        // From a centre of exactly zero, a zero at the origin is found exactly.
        BallVector centre = Enclosure.Map(entry => entry.ContainsZero ? Ball.Zero : entry).Midpoint;
        BallMatrix derivative = WithDerivative(derivativeBits).FullDerivative;
        BallVector image = NewtonImage(Map, centre, Parameters, derivative, valueBits);
        BallVector enclosure = BallVector.Combine(Enclosure, image, BallVector.Narrower);
        return new(Map, Parameters, Neighbourhood, enclosure, derivative.IsFinite ? derivative : FullDerivative);
    }

    /// <summary>The same zero, with the derivative enclosed anew over <see cref="Enclosure"/>. It may be indeterminate.</summary>
    internal ProvedZero WithDerivative(int bits)
    {
        BallVector box = [.. Enclosure, .. Parameters];
        return new(Map, Parameters, Neighbourhood, Enclosure, Map.Derivative(box.WithPrecision(bits)));
    }

    // c − D_z⁻¹ (F(c, p₀) + D_p (p − p₀)), for a derivative D over a box that holds c.
    private static BallVector NewtonImage(
        IMap map,
        BallVector centre,
        BallVector parameters,
        BallMatrix derivative,
        int bits
    )
    {
        int count = centre.Count;
        if (!derivative.IsFinite)
        {
            return BallVector.Indeterminate(count);
        }

        BallVector point = [.. centre, .. parameters.Midpoint];
        BallVector value = map.Value(point.WithPrecision(bits)).WithPrecision(derivative.Precision);
        BallMatrix? steps = derivative[.., ..count].Solve(BallMatrix.OfColumn(value).Beside(derivative[.., count..]));
        BallVector weights = [Ball.One, .. parameters - parameters.Midpoint];
        return steps is null ? BallVector.Indeterminate(count) : centre.WithPrecision(bits) - (steps * weights);
    }
}
