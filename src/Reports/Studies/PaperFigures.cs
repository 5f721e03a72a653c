using Certode.Studies;

namespace Certode.Reports;

/// <summary>The paper's figures, from the parts that have been run.</summary>
internal static class PaperFigures
{
    public static IEnumerable<(string Heading, Plot[] Plots)> Of(Reproduction reproduction)
    {
        if (reproduction.Stability is { } stability)
        {
            yield return (
                "The paper's Figure 1: the phase portrait",
                [
                    new Plot(
                        $"The solution from t = 0 to {stability.Reached}, at points along the certified run.",
                        PlotAxis.Linear("x"),
                        PlotAxis.Linear("z")
                    ).Sketch((stability.Record?.Path ?? []).Select(state => (state[0], state[2]))),
                ]
            );
        }

        if (reproduction.Convergence is { } convergence)
        {
            var view = new ConvergenceView(convergence);
            Plot horizons = view.Horizons()
                .Line(
                    "of the next degree, by the linearised flow",
                    reproduction.Carried.Select(pair => ((double)pair.Degree, pair.Time)),
                    Evidence.Estimate
                );
            yield return ("The paper's Figure 2: rising degrees", [view.Differences(), horizons, view.Values()]);
        }

        if (reproduction.Stability is { } factors)
        {
            yield return (
                "The paper's Figure 3: the growth of the stability factors",
                [
                    new StabilityView(factors).Growth(),
                    StabilityView.Factors(
                        factors.Points.Where(point => point.Time <= 50),
                        "All four factors up to T = 50."
                    ),
                ]
            );
        }

        if (reproduction is { FirstDegree: { } first, FirstDegreeEarly: { } early, StepSize: { } higher })
        {
            yield return (
                "The paper's Figure 4: the error against the step",
                [new StepSizeView(first).Errors(), new StepSizeView(early).Errors(), .. new StepSizeView(higher).Plots]
            );
        }

        if (reproduction.Computability is { } model)
        {
            yield return ("The paper's Section 5: computability", [new ComputabilityView(model).Horizons()]);
        }
    }
}
