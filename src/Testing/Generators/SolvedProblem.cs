using System.Globalization;
using Certode.Arbitrary;
using FsCheck;
using FsCheck.Fluent;

namespace Certode.Testing;

/// <summary>Independent equations side by side, each with a formula for its solution.</summary>
internal sealed record SolvedProblem(SolvedProblem.Block[] Blocks, Rational Duration) : IRecipe
{
    private const int Bits = 128;

    public Rational StartTime { get; init; }

    public static Gen<SolvedProblem> Generator =>
        from count in Gen.Choose(1, 2)
        from blocks in Block.Generator.ArrayOf(count)
        from duration in Eighths.Between(0.5m, 2)
        select new SolvedProblem(blocks, duration)
        {
            StartTime = Clock.StartFor([duration, blocks[0].Rate, blocks[0].Start]),
        };

    public TestProblem Build()
    {
        List<(string Slope, Rational Start)> equations = [];
        foreach (Block block in Blocks)
        {
            object[] names =
            [
                $"({block.Rate})",
                OdeText.Variable(equations.Count),
                OdeText.Variable(equations.Count + 1),
            ];
            equations.AddRange(
                block.Family.Slopes.Select(
                    (slope, index) =>
                        (
                            string.Format(CultureInfo.InvariantCulture, slope, names)
                                .Replace("(1)*", "", StringComparison.Ordinal),
                            index == 0 ? block.Start : 0
                        )
                )
            );
        }

        return new(OdeText.ToProblem(equations, StartTime, Duration), this, () =>
            [.. Blocks.SelectMany(block => block.SolutionAt(Duration))]
        );
    }

    public IEnumerable<IRecipe> Shrink() =>
        Blocks
            .WithOneRemoved()
            .Where(blocks => blocks.Length > 0)
            .Concat(Blocks.WithOneShrunk(block => block.Shrink()))
            .Select(blocks => this with { Blocks = blocks })
            .Concat(Eighths.Shrink(Duration, time => time.Sign > 0).Select(time => this with { Duration = time }))
            .Concat(Eighths.Shrink(StartTime, _ => true).Select(time => this with { StartTime = time }));

    internal sealed record Block(SolvedFamily Family, Rational Rate, Rational Start)
    {
        public static Gen<Block> Generator =>
            from family in Gen.Elements(SolvedFamily.All)
            from rate in Eighths.NonZeroUpTo(2)
            from start in Eighths.Between(0.125m, 1)
            select new Block(family, family.NeedsPositiveRate ? Rational.Abs(rate) : rate, start);

        public Ball[] SolutionAt(Rational time) =>
            Family.Solution(
                Ball.FromRational(Rate, Bits),
                Ball.FromRational(Start, Bits),
                Ball.FromRational(time, Bits)
            );

        public IEnumerable<Block> Shrink() =>
            SolvedFamily
                .All.TakeWhile(family => family != Family)
                .Select(family => this with { Family = family })
                .Concat(Eighths.Shrink(Rate, rate => !rate.IsZero).Select(rate => this with { Rate = rate }))
                .Concat(Eighths.Shrink(Start, start => start.Sign > 0).Select(start => this with { Start = start }))
                .Where(block => block.Rate.Sign > 0 || !block.Family.NeedsPositiveRate);
    }
}
