using Certode.Adjoint;
using Certode.Arbitrary;

namespace Certode.Reports;

/// <summary>The claim with which the page of a solve opens.</summary>
internal static class SolveClaim
{
    /// <param name="certificate">The result.</param>
    /// <param name="maxDigits">The most digits that the table of final values shows.</param>
    public static Html Sentence(Certificate certificate, int maxDigits) =>
        SolveWording.Undefined(certificate) is { } undefined
            ? Html.Of($"{Extent(certificate, maxDigits)} But {undefined}.")
            : Extent(certificate, maxDigits);

    private static Html Extent(Certificate certificate, int maxDigits)
    {
        if (certificate.To == certificate.From)
        {
            return Html.Of(
                $"The run ends where it starts, so nothing is proved but the initial values at {Time(certificate.From)}."
            );
        }

        if (certificate.Reached == certificate.From)
        {
            return Html.Of(
                $"Nothing is proved about the solution beyond its initial values at {Time(certificate.From)}, although {Time(TimeText.Asked(certificate.Options, certificate.To))} was asked for."
            );
        }

        Html opening = certificate.HasUncertainInputs ? "For every choice of the uncertain inputs, the" : "The";
        Html rest =
            certificate.EndsAtEvent
                ? Html.Of($", where the first event <code>{certificate.Options.Until}</code> ends the run")
            : certificate.Reached == certificate.To ? ""
            : Html.Of(
                $", but nothing is proved from there to {Time(TimeText.Asked(certificate.Options, certificate.To))}, which was asked for"
            );
        string shortfall =
            !certificate.IsCertified && certificate.Reached == certificate.To
                ? " That is less than was asked for."
                : "";
        return Html.Of(
            $"{opening} solution is proved to exist and be unique{SolveWording.Proviso(certificate)} from {Time(certificate.From)} to {Time(TimeText.Reached(certificate))}{rest}. At {Time(TimeText.Reached(certificate))}, {Accuracy(certificate.Final.State, maxDigits)}.{shortfall}"
        );
    }

    /// <summary>
    /// The radius that the page gives for a value: about its digits as printed, unless it shows the ends of the ball.
    /// </summary>
    public static Magnitude ShownRadius(Ball ball, int maxDigits) =>
        NumberText.IsWide(ball) ? ball.Radius : NumberText.RadiusAbout(ball.ToProvedDigits(maxDigits), ball);

    public static Html Time(Rational time) => Time(time.ToString());

    public static Html Time(string time) => Html.Of($"<i>t</i>&nbsp;=&nbsp;{TimeCell(time)}");

    /// <summary>A number is set as one, and a formula as code.</summary>
    public static Html TimeCell(string time) =>
        Rational.TryParse(time.Replace("...", ""), out _) ? Html.Number(time) : Html.Of($"<code>{time}</code>");

    private static Html Accuracy(NamedValues<Ball> state, int maxDigits)
    {
        Magnitude radius = state.Max(ball => ShownRadius(ball, maxDigits));
        if (radius.IsZero)
        {
            return "its value is known exactly";
        }

        int digits = state.Min(ball => Math.Min(ball.ProvedDigits, maxDigits));
        Html subject = state.Count == 1 ? state.Names[0] : "each variable";
        Html within = Html.Of($"within <b>{Html.Number(radius.ToString())}</b>");
        return digits == 0
            ? Html.Of($"{subject} is known to {within}")
            : Html.Of(
                $"{subject} is known to {(state.Count == 1 ? "" : "at least ")}<b>{NumberText.Count(digits, "significant digit")}</b> and to {within}"
            );
    }
}
