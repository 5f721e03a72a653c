using Certode.Adjoint;
using Certode.Arbitrary;

namespace Certode.Reports;

/// <summary>
/// The page of one solve: the claim, the problem, the values, and what limits them (docs/guide/reports.md).
/// </summary>
internal static class SolvePage
{
    // These keep the page small however many times, digits and equations there are.
    private const int MaxEarlierRows = 60;
    private const int MaxEarlierDigits = 40;
    private const int MaxFinalDigitsInAll = 1_000_000;

    public static Page Build(Certificate certificate, string? command)
    {
        var page = new Page("Certified solution: " + certificate.Problem.Name).Claim(
            SolveClaim.Sentence(certificate, FinalDigits(certificate)),
            certificate.IsCertified && SolveWording.Undefined(certificate) is null
        );
        RangeReport.AddVerdicts(page, certificate);
        if (!certificate.IsCertified)
        {
            page.Paragraph(Html.Of($"<b>Why it falls short.</b> {certificate.Reason} {certificate.Advice}"));
        }

        AddProblem(page, certificate);
        AddValues(page, certificate);
        EventReport.AddSection(page, certificate);
        SensitivityReport.AddSection(page, certificate);
        RangeReport.AddSections(page, certificate);
        SolvePlots.AddTrajectory(page, certificate);
        SolvePlots.AddBound(page, certificate);
        AddBudget(page, certificate);
        SignedReport.AddSection(page, certificate);
        AddStability(page, certificate);
        page.Provenance(
            command
                ?? ShellWords.Join([
                    "certode",
                    "solve",
                    "problem.ode",
                    .. SolveWording.Arguments(certificate),
                    "--report",
                    "report.html",
                ])
        );
        if (command is null)
        {
            page.Paragraph(
                Html.Of(
                    $"Here <code>problem.ode</code> is the listing above.{(certificate.Options.Times?.Count > SolveWording.MaxListedTimes ? " This run also reported a long list of times." : "")}"
                )
            );
        }

        return page.Paragraph($"The run took {SolveWording.Work(certificate)}.");
    }

    private static void AddProblem(Page page, Certificate certificate)
    {
        page.Section("Equations and data")
            .Paragraph(
                Html.Of(
                    $"The initial values hold at {SolveClaim.Time(certificate.From)}. Every number is exact as written: 0.1 is one tenth.{(certificate.HasUncertainInputs ? " A value with +/- stands for its whole range." : "")}"
                )
            )
            .Equations(certificate.Problem, certificate.From, certificate.To);
    }

    private static int FinalDigits(Certificate certificate) =>
        MaxFinalDigitsInAll / (certificate.Final.State.Count + certificate.Final.Auxiliaries.Count);

    private static void AddValues(Page page, Certificate certificate)
    {
        List<ReportedValue> final = ReportedValue.AllOf(certificate.Final);
        page.Section("Values", Evidence.Proved)
            .Paragraph(
                Html.Of(
                    $"At {SolveClaim.Time(TimeText.Reached(certificate))}. Each value is the exact one correctly rounded to the digits shown, and lies within the radius of it. Where few digits are proved, an interval holds the exact value."
                )
            )
            .Table(
                ["name", "value", "radius"],
                final.Select(quantity => ValueCells(quantity, FinalDigits(certificate)))
            );

        if (certificate.LastUseful is { } useful)
        {
            page.Paragraph(
                    Html.Of($"The last time with useful digits is {SolveClaim.Time(TimeText.Of(certificate, useful))}.")
                )
                .Table(
                    ["name", "value", "radius"],
                    ReportedValue.AllOf(useful).Select(quantity => ValueCells(quantity, MaxEarlierDigits))
                );
        }

        int earlier = certificate.Points.Count - 1;
        int stride = (int)Math.Ceiling((double)earlier / Math.Max(1, MaxEarlierRows / final.Count));
        if (earlier > 0)
        {
            IEnumerable<CertifiedPoint> shown = certificate.Points.Take(earlier).Where((_, i) => (i + 1) % stride == 0);
            page.Paragraph(
                    $"Earlier times, to at most {MaxEarlierDigits} digits."
                        + (
                            stride > 1
                                ? $" One in {stride} of the {NumberText.Count(earlier, "time")} is shown; the JSON and CSV hold them all."
                                : ""
                        )
                )
                .Table(
                    [Html.Of($"<i>t</i>"), "name", "value", "radius"],
                    shown.SelectMany(point =>
                        ReportedValue
                            .AllOf(point)
                            .Select(
                                Html[] (quantity, i) =>
                                    [
                                        i == 0 ? SolveClaim.TimeCell(TimeText.Of(certificate, point)) : "",
                                        .. ValueCells(quantity, MaxEarlierDigits),
                                    ]
                            )
                    )
                );
        }
    }

    public static Html[] ValueCells(ReportedValue quantity, int maxDigits)
    {
        Ball ball = quantity.Value;
        if (!ball.IsFinite)
        {
            return [quantity.Name, "not proved to be defined here", ""];
        }

        string radius = SolveClaim.ShownRadius(ball, maxDigits).ToString();
        Html value = Html.Of($"<code>{Html.Number(ball.ToProvedDigits(maxDigits))}</code>");
        if (NumberText.IsWide(ball))
        {
            (string lower, string upper) = NumberText.Ends(ball);
            value = Html.Of($"<code>[{Html.Number(lower)}, {Html.Number(upper)}]</code>");
        }

        return [quantity.Name, Html.Figure(value, Evidence.Proved), Html.Figure(Html.Number(radius), Evidence.Proved)];
    }

    private static void AddBudget(Page page, Certificate certificate)
    {
        NamedValues<ErrorBudget> budget = certificate.Budget;
        int worst = Enumerable.Range(0, budget.Count).MaxBy(i => budget[i].Total);
        Magnitude[] terms = Terms(budget[worst]);
        Html verdict = budget[worst].Total.IsZero
            ? "Every term is zero: the values are exact."
            : Array.IndexOf(terms, terms.Max()) switch
            {
                0 when certificate.HasUncertainInputs => Html.Of(
                    $"<b>The data dominate:</b> the width comes from the uncertain inputs, and only narrower inputs can reduce it."
                ),
                0 => Html.Of(
                    $"<b>The data dominate:</b> the initial values were rounded to the working precision, so more digits would tighten the bound."
                ),
                1 => Html.Of(
                    $"<b>Discretisation dominates:</b> a higher degree or shorter steps would tighten the bound."
                ),
                2 => Html.Of($"<b>Round-off dominates:</b> more working digits would tighten the bound."),
                _ => Html.Of(
                    $"<b>The nonlinear term dominates:</b> it comes from linearising about the computed solution, and falls with shorter steps, more digits or narrower inputs."
                ),
            };
        page.Section("Error budget", Evidence.Proved)
            .Paragraph(
                Html.Of(
                    $"Bounds on each variable's final error, by cause, with the largest in bold. Their sum bounds the error before the value is rounded for the table above. {verdict}"
                )
            )
            .Table(
                ["name", "data", "discreti\u00ADsation", "round-off", "non\u00ADlinear"],
                budget.Select(Html[] (parts, i) => [budget.Names[i], .. BudgetCells(Terms(parts))])
            );
    }

    private static Magnitude[] Terms(ErrorBudget budget) =>
        [budget.Data, budget.Discretisation, budget.Roundoff, budget.Nonlinear];

    private static IEnumerable<Html> BudgetCells(Magnitude[] terms) =>
        from term in terms
        let number = Html.Number(term.ToString())
        select Html.Figure(term == terms.Max() && !term.IsZero ? Html.Of($"<b>{number}</b>") : number, Evidence.Proved);

    private static void AddStability(Page page, Certificate certificate)
    {
        NamedValues<StabilityFactors> stability = certificate.Stability;
        page.Section("Stability factors", Evidence.Estimate)
            .Paragraph(
                Html.Of(
                    $"""
                    How strongly errors along the way reach each final value. With <i>z</i> the dual solution that ends in that variable's unit vector, and the Euclidean norm:
                    <i>S</i><sub>D</sub>&nbsp;=&nbsp;‖<i>z</i>(<i>t</i><sub>0</sub>)‖ for the data, <i>S</i><sub>G</sub>&nbsp;=&nbsp;∫‖<i>z</i>′‖ for discretisation,
                    <i>S</i><sub>C</sub>&nbsp;=&nbsp;∫‖<i>z</i>‖ for round-off at worst, and <i>S</i><sub>C2</sub>&nbsp;=&nbsp;(∫‖<i>z</i>‖²)<sup>1/2</sup> for random round-off. No bound rests on them.
                    """
                )
            )
            .Table(
                ["name", Symbol("D"), Symbol("G"), Symbol("C"), Symbol("C2")],
                stability.Select(
                    Html[] (factors, i) =>
                        [stability.Names[i], Cell(factors.SD), Cell(factors.SG), Cell(factors.SC), Cell(factors.SC2)]
                )
            );

        static Html Symbol(string index) => Html.Of($"<i>S</i><sub>{index}</sub>");
        static Html Cell(Magnitude factor) => Html.Figure(Html.Number(NumberText.Estimate(factor)), Evidence.Estimate);
    }
}
