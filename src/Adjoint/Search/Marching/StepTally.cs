using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Planning;

namespace Certode.Adjoint.Search.Marching;

/// <summary>Counts the steps of a march, and notes the range of their degrees, lengths and precisions.</summary>
internal sealed class StepTally
{
    private int minDegree = int.MaxValue,
        maxDegree,
        minBits = int.MaxValue,
        maxBits;
    private double minLength = double.PositiveInfinity,
        maxLength;
    private long steps;

    public static SolveStatistics Summarise(IReadOnlyList<March> marches)
    {
        var all = new StepTally();
        foreach (March march in marches)
        {
            StepTally one = march.Tally;
            (all.minDegree, all.maxDegree) = (
                Math.Min(all.minDegree, one.minDegree),
                Math.Max(all.maxDegree, one.maxDegree)
            );
            (all.minBits, all.maxBits) = (
                Math.Min(all.minBits, Math.Min(one.minBits, march.Plan.Bits)),
                Math.Max(all.maxBits, march.Plan.Bits)
            );
            (all.minLength, all.maxLength) = (
                Math.Min(all.minLength, one.minLength),
                Math.Max(all.maxLength, one.maxLength)
            );
            all.steps += one.steps;
        }

        return new()
        {
            Steps = all.steps,
            MinDegree = Math.Min(all.minDegree, all.maxDegree),
            MaxDegree = all.maxDegree,
            MinStep = Math.Min(all.minLength, all.maxLength),
            MaxStep = all.maxLength,
            MinPrecision = MarchPlan.DigitsIn(all.minBits),
            MaxPrecision = MarchPlan.DigitsIn(all.maxBits),
            Attempts = marches[0].Plan.Attempt,
            Pieces = marches.Count,
        };
    }

    public void Add(StepRecipe recipe, double length)
    {
        (minDegree, maxDegree) = (Math.Min(minDegree, recipe.Method.Degree), Math.Max(maxDegree, recipe.Method.Degree));
        (minLength, maxLength) = (Math.Min(minLength, length), Math.Max(maxLength, length));
        minBits = Math.Min(minBits, recipe.Bits);
        steps++;
    }
}
