using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Runs;

/// <summary>
/// A set that holds the error at a mesh point, in scaled variables (docs/internals/certificate.md, T3 to T5). Each
/// member is a point of the linear image of the uncertain inputs plus a remainder. The remainder lies both in a box and
/// in a moving frame plus a leftover.
/// </summary>
[KernelOnly]
internal sealed class ErrorSet
{
    // From this dimension on a new frame costs so much that the old one is carried along while it serves.
    private const int LeastCarriedSize = 24;

    private readonly long[] scale;
    private readonly Parallelepiped? linear;
    private readonly Parallelepiped frame;
    private readonly Magnitude[] leftover;
    private readonly Magnitude[] box;

    private readonly FrameWear? wear;

    private ErrorSet(
        long[] scale,
        Parallelepiped? linear,
        Parallelepiped frame,
        Magnitude[] leftover,
        Magnitude[] box,
        FrameWear? wear = null
    )
    {
        this.scale = scale;
        this.linear = linear;
        this.frame = frame;
        this.leftover = leftover;
        this.box = box;
        this.wear = wear;
        Bound = Rescaling.Up(linear is { } image ? Radii.Sum(image.Hull(), box) : box, scale);
    }

    /// <summary>A bound on |e|, unscaled.</summary>
    public Magnitude[] Bound { get; }

    /// <summary>The errors of these balls' midpoints from a state that is linear in the inputs.</summary>
    public static ErrorSet Linked(ReadOnlySpan<Ball> initial, LinearImage state)
    {
        int size = initial.Length;
        double[] axes = new double[size * size];
        Magnitude[] extent = new Magnitude[size],
            rest = new Magnitude[size];
        for (int row = 0; row < size; row++)
        {
            rest[row] = (state.Centres[row] - Ball.Exact(initial[row].Midpoint, initial[row].Precision)).UpperMagnitude;
        }

        for (int column = 0; column < size; column++)
        {
            Magnitude largest = state.Columns[column].Max(entry => entry.UpperMagnitude);
            long exponent = largest.IsZero ? 0 : largest.Exponent;
            extent[column] = largest.IsZero ? Magnitude.Zero : Magnitude.PowerOfTwo(exponent);
            for (int row = 0; row < size; row++)
            {
                (axes[row * size + column], double radius) = state.Columns[column][row].ToDoubles(exponent);
                rest[row] += Magnitude.FromDouble(radius, exponent);
            }
        }

        return new(new long[size], new(axes, extent), new(FloatMatrix.Identity(size), rest), new Magnitude[size], rest);
    }

    /// <summary>
    /// The state that these errors are of, as a linear function of the uncertain inputs; null if there are none.
    /// </summary>
    public LinearImage? About(ReadOnlySpan<BigFloat> centre, int bits)
    {
        if (linear is not { } image)
        {
            return null;
        }

        int size = box.Length;
        var centres = new Ball[size];
        for (int row = 0; row < size; row++)
        {
            centres[row] = new(centre[row], box[row].ScaleByPowerOfTwo(scale[row]), bits);
        }

        Disc[] Column(int column)
        {
            Disc extent = Disc.FromBall(Ball.Exact(image.Extent[column].ToBigFloat(), bits));
            return
            [
                .. scale.Select(
                    (power, row) => Disc.FromDouble(image.Axes[row * size + column]).ScaleByPowerOfTwo(power) * extent
                ),
            ];
        }

        return new(
            centres,
            [.. Enumerable.Range(0, size).Where(column => !image.Extent[column].IsZero).Select(Column)]
        );
    }

    /// <summary>The box with these radii, of which the uncertain ones go to the linear term.</summary>
    public static ErrorSet Initial(Magnitude[] radii, ReadOnlySpan<bool> isUncertain)
    {
        int size = radii.Length;
        Magnitude[] inputs = new Magnitude[size],
            rounding = new Magnitude[size];
        for (int index = 0; index < size; index++)
        {
            (isUncertain[index] ? inputs : rounding)[index] = radii[index];
        }

        double[] identity = FloatMatrix.Identity(size);
        Parallelepiped? linear = isUncertain.Contains(true) ? new Parallelepiped(identity, inputs) : null;
        return new(new long[size], linear, new(identity, rounding), new Magnitude[size], rounding);
    }

    /// <summary>About what one uncertain input adds to <see cref="Bound"/>.</summary>
    public Magnitude[] ShareOf(int input)
    {
        var share = new Magnitude[box.Length];
        for (int row = 0; row < share.Length && linear is { } image; row++)
        {
            share[row] = Magnitude.FromDouble(image.Axes[row * share.Length + input], scale[row]) * image.Extent[input];
        }

        return share;
    }

    /// <summary>
    /// Holds M e + v for every member e, every M in the matrix and every |v| ≤ local. Null if a bound overflows.
    /// </summary>
    /// <param name="matrix">The matrix, which acts on variables of the new scale.</param>
    /// <param name="newScale">The new scale.</param>
    /// <param name="local">The bound on v, unscaled.</param>
    /// <param name="guide">Proposes the next frame.</param>
    public ErrorSet? Map(IntervalMatrix matrix, long[] newScale, Magnitude[] local, IFrameGuide guide)
    {
        long[] shift = Rescaling.Difference(scale, newScale);
        double[] absolute = matrix.UpperMagnitude();
        Magnitude[] added = Rescaling.Down(local, newScale);
        Parallelepiped? nextLinear = null;
        if (linear is { } before)
        {
            // T3: the linear term is multiplied and never wrapped. What its product rounds away joins the remainder.
            Parallelepiped inputs = before.Rescale(shift, out Magnitude[] lost);
            IntervalMatrix product = Times(matrix, inputs.Axes);
            added = Radii.Sum(
                added,
                Radii.Sum(Radii.Apply(product.Radius, inputs.Extent), Radii.Apply(absolute, lost))
            );
            nextLinear = new(product.Midpoint, inputs.Extent);
        }

        // T4: the remainder lies in the image plus the box ± loose. By M3 that takes up what the product leaves out.
        int size = box.Length;
        Parallelepiped old = frame.Rescale(shift, out Magnitude[] spill);
        Magnitude[] hull = old.Hull();
        var image = new Parallelepiped(FloatMatrix.Multiply(size, matrix.Midpoint, old.Axes), old.Extent);
        Magnitude[] fresh = Radii.Sum(added, Radii.Apply(matrix.Radius, hull));
        Magnitude[] carried = Radii.Sum(Radii.Sum(Rescaling.Up(leftover, shift), spill), Rounding(hull));
        Magnitude[] loose = Radii.Sum(fresh, Radii.Apply(absolute, carried));
        if (!FloatMatrix.IsFinite(image.Axes) || !Radii.AreFinite(loose))
        {
            return null;
        }

        Magnitude[] imageHull = image.Hull();
        Magnitude[] nextBox = Radii.Min(
            Radii.Sum(imageHull, loose),
            Radii.Sum(Radii.Apply(absolute, Rescaling.Up(box, shift)), added)
        );
        if (
            size >= LeastCarriedSize
            && FrameWear.After(wear, matrix.Midpoint, carried, fresh, loose, imageHull) is { } worn
        )
        {
            return IfFinite(new ErrorSet(newScale, nextLinear, image, loose, nextBox, worn));
        }

        long[] weights = Array.ConvertAll(old.Extent, extent => extent.Exponent);
        double[] transposed = [.. guide.Propose(size, [.. image.Axes], weights)];
        if (transposed.Length != absolute.Length || !FloatMatrix.IsFinite(transposed))
        {
            return null;
        }

        loose = Radii.Sum(loose, Rounding(imageHull));
        Parallelepiped nextFrame = Reframe(transposed, image, loose, nextBox, out Magnitude[] nextLeftover);
        return IfFinite(new ErrorSet(newScale, nextLinear, nextFrame, nextLeftover, nextBox));
    }

    private static ErrorSet? IfFinite(ErrorSet set) => Radii.AreFinite(set.Bound) ? set : null;

    // M3: for a hull of at least |B|ρ, the rounding of a product AB adds at most |A| times this to it.
    private static Magnitude[] Rounding(Magnitude[] hull)
    {
        Magnitude share = Magnitude.FromDouble((hull.Length + 2) * UpperBound.Unit);
        var rounding = new Magnitude[hull.Length];
        for (int index = 0; index < rounding.Length; index++)
        {
            rounding[index] = share * hull[index];
        }

        return rounding;
    }

    // T5: v = Q (Qᵀ v) + (I − Q Qᵀ) v for any matrix Q, so the frame need not be orthogonal, and nothing is inverted.
    private static Parallelepiped Reframe(
        double[] transposed,
        Parallelepiped image,
        Magnitude[] loose,
        Magnitude[] box,
        out Magnitude[] leftover
    )
    {
        int size = box.Length;
        double[] axes = new double[size * size];
        FloatMatrix.Transpose(size, transposed, axes);

        double[] product = FloatMatrix.Multiply(size, transposed, image.Axes);
        Magnitude[] coordinates = Radii.Sum(Radii.Apply(product, image.Extent), Radii.Apply(transposed, loose));
        Magnitude[] fromBox = Radii.Apply(transposed, box);

        Array.Clear(product);
        MatrixKernel.AddProduct(size, axes, transposed, product);
        for (int index = 0; index < product.Length; index += size + 1)
        {
            product[index] = UpperBound.Sum(Math.Abs(product[index] - 1), 0);
        }

        leftover = Radii.Sum(Radii.Apply(product, box), Radii.Apply(axes, Rounding(fromBox)));
        return new(axes, Radii.Min(coordinates, fromBox));
    }

    private static IntervalMatrix Times(IntervalMatrix left, double[] right)
    {
        var product = new IntervalMatrix(left.Size, new double[right.Length], new double[right.Length]);
        IntervalMatrix.Multiply(left.Size, left.Midpoint, left.Radius, right, [], product.Midpoint, product.Radius);
        return product;
    }
}
