using Certode.Adjoint;
using Certode.Adjoint.Proof.Theorems;
using Certode.Arbitrary;
using Certode.Dynamics;
using Certode.Dynamics.Proof;
using Certode.Intervals;
using Certode.Studies;

namespace Certode.Reports;

/// <summary>The page of an orbit or an equilibrium: its theorem, the problem, the values and the pictures.</summary>
internal static class InvariantPage
{
    private const int SentenceDigits = 20;
    private const int MaxVariablesInSentence = 6;
    private const int MaxSeries = 4;
    private const int CirclePoints = 240;

    public static Page Build(InvariantView view, string? command)
    {
        string title = view.State is null ? $"No {view.Noun} proved" : $"Proved {view.Noun}";
        var page = new Page($"{title}: {view.Problem.Name}").Claim(Theorem(view), view.IsCertified);
        if (!view.IsCertified)
        {
            page.Paragraph(Html.Of($"<b>Why it falls short.</b> {view.Reason} {view.Advice}"));
        }

        page.Section("Equations and data")
            .Paragraph(
                "Every number is exact as written: 0.1 is one tenth. The initial values are only the guess from which the search started."
            )
            .Equations(view.Problem, view.Problem.StartTime, view.Problem.EndTime ?? view.Problem.StartTime + 1);
        if (view.State is not null)
        {
            page.Section("Values", Evidence.Proved)
                .Table(
                    ["name", "value", "radius"],
                    view.Values.Select(Html[] (value) => [value.Name, .. BallCells.AsHtml(value.Value)])
                );
            AddOrbit(page, view);
            AddSpectrum(page, view);
        }

        page.Provenance(
            command
                ?? ShellWords.Join(["certode", view.Kind, "problem.ode", .. view.Arguments, "--report", "report.html"])
        );
        return command is null ? page.Paragraph(Html.Of($"Here <code>problem.ode</code> is the listing above.")) : page;
    }

    private static Html Theorem(InvariantView view)
    {
        if (view.State is not { } state)
        {
            return $"No {view.Noun} was proved. That does not show that there is none.";
        }

        Html opening = view.IsUncertain
            ? "For each choice of the uncertain parameters, the equations"
            : "The equations";
        Html point =
            state.Count > MaxVariablesInSentence
                ? "the point in the table below"
                : Html.Join(
                    ", ",
                    state.Names.Zip(state, (name, ball) =>
                        Html.Of($"<i>{name}</i>{BallCells.InSentence(ball, SentenceDigits)}")
                    )
                );
        Html radius = Html.Number(view.Isolation);
        Html existence = view.Orbit switch
        {
            null => Html.Of($"have an equilibrium at {point}, and no other within {radius} of it in each variable"),
            { Section: { } section } orbit when section != orbit.IsolatingSection => Html.Of(
                $"have a periodic orbit of least period <i>T</i>{BallCells.InSentence(orbit.Period, SentenceDigits)} on which {Html.Code(section)} becomes true at {point}, and no other periodic point of the section {Html.Code(orbit.IsolatingSection!)} agrees with the orbit's to within {radius} in its period and each variable"
            ),
            { Section: { } section } orbit => Html.Of(
                $"have a periodic orbit of least period <i>T</i>{BallCells.InSentence(orbit.Period, SentenceDigits)} that crosses the section {Html.Code(section)} transversally at {point}, and no other periodic point of that section agrees with it to within {radius} in its period and each variable"
            ),
            { } orbit => Html.Of(
                $"have the period {Html.Code(orbit.ExactPeriod!)} in <i>t</i> and a solution of that period, which at {SolveClaim.Time(view.Problem.StartTime)} passes {point}, and no other solution of that period is then within {radius} of it in each variable"
            ),
        };
        string caveat = view.Orbit is { MayRest: true } ? " " + InvariantView.MayRest : "";
        return Html.Of($"<b>Theorem.</b> {opening} {existence}. {Verdict(view)}{caveat}");
    }

    private static string Verdict(InvariantView view)
    {
        bool isFree = view.Orbit?.Section is not null;
        string multiplier = isFree ? "nontrivial Floquet multiplier" : "Floquet multiplier";
        return (view.Stability, view.Orbit) switch
        {
            (Stability.Stable, null) => "Each eigenvalue has a negative real part, so it is asymptotically stable.",
            (Stability.Unstable, null) => "An eigenvalue has a positive real part, so it is unstable.",
            (Stability.Stable, _) =>
                $"Each {multiplier} lies inside the unit circle, so it is {(isFree ? "orbitally " : "")}asymptotically stable.",
            (Stability.Unstable, _) => "A Floquet multiplier lies outside the unit circle, so it is unstable.",
            _ => "Its stability is not decided.",
        };
    }

    private static void AddOrbit(Page page, InvariantView view)
    {
        if (view.Sketch?.Invoke() is not { } track)
        {
            return;
        }

        NamedValues<Ball> state = view.State!;
        double[] ranges = track.Ranges();
        int[] shown = [.. Enumerable.Range(0, state.Count).OrderBy(c => ranges[c] == 0).Take(MaxSeries)];
        string where = view.IsUncertain ? ", at the centre of the uncertain parameters" : "";
        Plot Portrait(int x, int y) =>
            new Plot(
                $"The orbit in the plane of {state.Names[x]} and {state.Names[y]}{where}.",
                PlotAxis.Linear(state.Names[x]),
                PlotAxis.Linear(state.Names[y])
            )
                .Sketch(track.States.Select(point => (point[x], point[y])))
                .Markers("the proved point", [(state[x].ToDouble(), state[y].ToDouble())], Evidence.Proved);
        Plot Series(int c) =>
            new Plot(
                $"{state.Names[c]} over one period{where}.",
                PlotAxis.Linear("time from the proved point"),
                PlotAxis.Linear(state.Names[c])
            ).Sketch(track.Times.Zip(track.States, (time, point) => (time, point[c])));

        page.Section("The orbit", Evidence.Estimate)
            .Figures([.. shown.Skip(1).Take(2).Select(y => Portrait(shown[0], y)), .. shown.Select(Series)]);
    }

    private static void AddSpectrum(Page page, InvariantView view)
    {
        if (view.Spectrum.Count == 0)
        {
            return;
        }

        static Html Cell(Ball ball) => BallCells.AsHtml(ball, InvariantView.SpectrumDigits)[0];
        page.Section(view.Orbit is null ? "Eigenvalues" : "Floquet multipliers", Evidence.Proved)
            .Table(
                [view.SpectrumNoun, "real part", "imaginary part", "modulus"],
                view.Spectrum.Select(
                    Html[] (value, index) => [$"{index + 1}", Cell(value.Re), Cell(value.Im), Cell(value.Modulus)]
                )
            )
            .Figures(SpectrumPlot(view));
    }

    private static Plot SpectrumPlot(InvariantView view)
    {
        (double X, double Y)[] points = [.. view.Spectrum.Select(value => (value.Re.ToDouble(), value.Im.ToDouble()))];
        double reach = points.Max(point => Math.Max(Math.Abs(point.X), Math.Abs(point.Y)));
        IEnumerable<(double, double)> border = view.Orbit is null
            ? [(0, -reach), (0, reach)]
            : Enumerable.Range(0, CirclePoints + 1).Select(step => double.SinCosPi(2.0 * step / CirclePoints));
        string caption =
            $"The {view.SpectrumNoun}s in the complex plane, with the {(view.Orbit is null ? "imaginary axis" : "unit circle")}, which is the border of stability.";
        return new Plot(caption, PlotAxis.Linear("real part"), PlotAxis.Linear("imaginary part"))
            .Sketch(border)
            .Markers(view.SpectrumNoun + "s", points, Evidence.Proved);
    }
}
