using Certode.Arbitrary;

namespace Certode.Equations.Proof.Tapes;

/// <summary>
/// Exact constants such as 8/3 or 2*pi, kept as a program so that they can be enclosed at any precision.
/// </summary>
/// <param name="program">Instructions without variables or time.</param>
/// <param name="numbers">What the program's constants stand for; null is pi.</param>
/// <param name="outputs">The instruction that gives each entry of the table.</param>
internal sealed class ConstantTable(Instruction[] program, Rational?[] numbers, int[] outputs)
{
    private const int FirstGuardBits = 32;
    private const int LastGuardBits = 2048;
    private const int CacheCapacity = 256;

    private readonly Dictionary<int, Ball[]> cache = [];

    public int Count => outputs.Length;

    /// <summary>Every entry at this precision. The array is shared and must not be changed.</summary>
    public Ball[] Enclose(int bits)
    {
        lock (cache)
        {
            if (!cache.TryGetValue(bits, out Ball[]? values))
            {
                if (cache.Count == CacheCapacity)
                {
                    cache.Clear();
                }

                cache[bits] = values = Refine(bits);
            }

            return values;
        }
    }

    // Cancellation, as in exp(1e-40) - 1, needs more working bits. A hidden zero such as sin(pi) never gets accurate,
    // so the retries end.
    private Ball[] Refine(int bits)
    {
        var values = new Ball[outputs.Length];
        for (int guard = FirstGuardBits; ; guard *= 8)
        {
            Ball[] results = Run(bits + guard);
            bool accurate = true;
            for (int index = 0; index < values.Length; index++)
            {
                Ball result = results[outputs[index]];
                accurate &= result.Radius <= result.Midpoint.UpperMagnitude.ScaleByPowerOfTwo(-bits);
                values[index] = result.WithPrecision(bits);
            }

            if (accurate || guard >= LastGuardBits)
            {
                return values;
            }
        }
    }

    private Ball[] Run(int bits)
    {
        var results = new Ball[program.Length];
        for (int index = 0; index < results.Length; index++)
        {
            (Operation operation, int left, int right) = program[index];
            results[index] =
                operation != Operation.Constant ? Arithmetic.Apply(operation, results[left], results[right])
                : numbers[left] is { } number ? Ball.FromRational(number, bits)
                : Ball.Pi(bits);
        }

        return results;
    }
}
