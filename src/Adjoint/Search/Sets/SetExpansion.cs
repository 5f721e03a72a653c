using Certode.Adjoint.Proof.Expansions;
using Certode.Adjoint.Proof.Models;
using Certode.Adjoint.Proof.Sets;
using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Adjoint.Search.Sets;

/// <summary>
/// The Taylor series in time of a set's polynomials and of the flow about its centre. It proposes steps of any length.
/// </summary>
internal sealed class SetExpansion
{
    private const int Orders = ModelSpace.TimeOrders;

    // A component's size over a step is judged by the terms up to this order, and its error by the last two.
    private const int LeadingOrders = 4;

    // Rounds of power iteration: enough to forget how the variables are scaled, and then to measure.
    private const int SettlingRounds = 6,
        MeasuringRounds = 4;

    private readonly JacobianEntry[] places;
    private readonly double[][][] path;

    // For each component and order, the sum of the |coefficients| that depend on the inputs.
    private readonly double[][] spreads;
    private readonly double[][] jacobian;
    private readonly double[][] flow;

    public SetExpansion(PolynomialSet set, CompiledSystem system)
    {
        places = system.JacobianEntries;
        var algebra = new RoughPolynomials(set.Origin.Space);
        var time = Series<double[]>.Polynomial(algebra, [set.Time.ToDouble()], [1.0]);
        Series<double[]>[] solution = TapeSeries<double[]>.Solution(
            system.Slopes,
            [.. set.Polynomials.Select(polynomial => polynomial.Coefficients.ToArray())],
            time
        );
        path = Array.ConvertAll(solution, series => ByOrder(order => series[order]));
        spreads = Array.ConvertAll(path, terms => ByOrder(order => Spread(terms[order])));

        Series<double[]>[] centre = Array.ConvertAll(path, terms => new Series<double[]>(algebra, order =>
            [terms[order][0]]
        ));
        var entries = new TapeSeries<double[]>(system.Jacobian, centre, time);
        jacobian = ByOrder<double[]>(order =>
            [.. places.Select((_, entry) => order < Orders - 1 ? entries[entry, order][0] : 0)]
        );
        flow = FlowSeries();
    }

    private int Size => path.Length;

    /// <summary>About how large a component is over a step of this length.</summary>
    public double SizeOver(int component, double length) =>
        Largest(order => Math.Abs(path[component][order][0]) + spreads[component][order], length);

    /// <summary>About how far the inputs move it there.</summary>
    public double SpreadOver(int component, double length) => Largest(order => spreads[component][order], length);

    /// <summary>The length at which a component's last terms are as large as a tolerance.</summary>
    public double LengthFor(int component, double tolerance)
    {
        double length = double.PositiveInfinity;
        for (int order = Orders - 2; order < Orders; order++)
        {
            double term = Math.Abs(path[component][order][0]) + spreads[component][order];
            length = Math.Min(length, Math.Pow(tolerance / term, 1.0 / order));
        }

        return length;
    }

    /// <summary>About the spectral radius of |Df| at the centre: how fast errors can change.</summary>
    public double Rate()
    {
        double[] vector = [.. Enumerable.Repeat(1.0, Size)];
        double growth = 1;
        for (int round = 0; round < SettlingRounds + MeasuringRounds; round++)
        {
            double[] image = new double[Size];
            for (int entry = 0; entry < places.Length; entry++)
            {
                image[places[entry].Row] += Math.Abs(jacobian[0][entry]) * vector[places[entry].Column];
            }

            double largest = image.Max();
            if (largest == 0)
            {
                return 0;
            }

            growth *= round < SettlingRounds ? 1 : largest;
            vector = Array.ConvertAll(image, value => value / largest);
        }

        return Math.Pow(growth, 1.0 / MeasuringRounds);
    }

    public SetProposal Propose(Rational length)
    {
        double[] powers = ByOrder(_ => 1.0);
        double rounded = length.ToDouble();
        for (int order = 1; order < Orders; order++)
        {
            powers[order] = powers[order - 1] * rounded;
        }

        return new(
            length,
            Array.ConvertAll(path, terms => Interleave(terms, powers)),
            [.. flow[0].Select((_, entry) => ByOrder(order => flow[order][entry] * powers[order]))]
        );
    }

    private static T[] ByOrder<T>(Func<int, T> term)
    {
        var terms = new T[Orders];
        for (int order = 0; order < Orders; order++)
        {
            terms[order] = term(order);
        }

        return terms;
    }

    private static double Spread(double[] polynomial)
    {
        double sum = 0;
        foreach (double coefficient in polynomial.AsSpan(1))
        {
            sum += Math.Abs(coefficient);
        }

        return sum;
    }

    private static double Largest(Func<int, double> term, double length)
    {
        double largest = 0;
        for (int order = LeadingOrders - 1; order >= 0; order--)
        {
            largest = Math.Max(largest * length, term(order));
        }

        return largest;
    }

    private static double[] Interleave(double[][] terms, double[] powers)
    {
        double[] coefficients = new double[terms.Max(polynomial => polynomial.Length) * Orders];
        for (int order = 0; order < Orders; order++)
        {
            double[] polynomial = terms[order];
            for (int term = 0; term < polynomial.Length; term++)
            {
                coefficients[term * Orders + order] = polynomial[term] * powers[order];
            }
        }

        return coefficients;
    }

    // Y′ = A Y, order by order.
    private double[][] FlowSeries()
    {
        double[][] series = ByOrder(order => order == 0 ? FloatMatrix.Identity(Size) : new double[Size * Size]);
        for (int order = 1; order < Orders; order++)
        {
            for (int earlier = 0; earlier < order; earlier++)
            {
                for (int entry = 0; entry < places.Length; entry++)
                {
                    MatrixKernel.AddMultiple(
                        jacobian[order - 1 - earlier][entry] / order,
                        series[earlier].AsSpan(places[entry].Column * Size, Size),
                        series[order].AsSpan(places[entry].Row * Size, Size)
                    );
                }
            }
        }

        return series;
    }
}
