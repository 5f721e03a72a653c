using Certode.Adjoint;
using Certode.Arbitrary;

namespace Certode.Reports;

/// <summary>The one sentence with which the page of a solve opens.</summary>
internal static class SolveClaim
{
    public static Html Sentence(Certificate certificate)
    {
        if (certificate.Reached == certificate.From && certificate.To != certificate.From)
        {
            return Html.Of(
                $"Nothing is proved about the solution beyond its initial values at {Time(certificate.From)}, although {Time(certificate.To)} was asked for."
            );
        }

        Html opening = certificate.HasUncertainInputs ? "For every choice of the uncertain inputs, the" : "The";
        Html shortfall =
            certificate.IsCertified ? ""
            : certificate.Reached == certificate.To ? ", which is less than was asked for"
            : Html.Of($", but nothing is proved from there to {Time(certificate.To)}, which was asked for");
        return Html.Of(
            $"{opening} solution is proved to exist and be unique from {Time(certificate.From)} to {Time(certificate.Reached)}, where {Accuracy(certificate.Final.State)}{shortfall}."
        );
    }

    public static Html Time(Rational time) => Html.Of($"<i>t</i>&nbsp;=&nbsp;{Html.Number(time.ToString())}");

    private static Html Accuracy(NamedValues<Ball> state)
    {
        Magnitude radius = state.Max(ball => ball.Radius);
        if (radius.IsZero)
        {
            return "its value is known exactly";
        }

        int digits = state.Min(ball => ball.ProvedDigits);
        Html subject = state.Count == 1 ? state.Names[0] : "each variable";
        Html within = Html.Of($"within <b>{Html.Number(radius.ToString())}</b>");
        return digits == 0
            ? Html.Of($"{subject} is known to {within}")
            : Html.Of(
                $"{subject} is known to {(state.Count == 1 ? "" : "at least ")}<b>{NumberText.Count(digits, "significant digit")}</b> and to {within}"
            );
    }
}
