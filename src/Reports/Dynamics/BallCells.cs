using Certode.Arbitrary;

namespace Certode.Reports;

/// <summary>One ball in a row of a table.</summary>
internal static class BallCells
{
    /// <summary>The proved digits, or the ends where those say more; and the radius.</summary>
    public static string[] AsText(Ball ball, int maxDigits = int.MaxValue)
    {
        if (NumberText.IsWide(ball))
        {
            (string lower, string upper) = NumberText.Ends(ball);
            return [$"[{lower}, {upper}]", ball.Radius.ToString()];
        }

        (string digits, string radius) = NumberText.Proved(ball, maxDigits);
        return [digits, radius];
    }

    public static Html[] AsHtml(Ball ball, int maxDigits = int.MaxValue) =>
        [
            Html.Figure(Html.Of($"<code>{Value(ball, maxDigits)}</code>"), Evidence.Proved),
            Html.Figure(Html.Number(AsText(ball, maxDigits)[1]), Evidence.Proved),
        ];

    /// <summary>"= 1.25 ± 3e-4" or "∈ [1.2, 1.3]", to follow a name in a sentence.</summary>
    public static Html InSentence(Ball ball, int maxDigits)
    {
        if (NumberText.IsWide(ball))
        {
            return Html.Of($"&nbsp;∈&nbsp;{Value(ball, maxDigits)}");
        }

        (string digits, string radius) = NumberText.Proved(ball, maxDigits);
        Html error = radius == "0" ? "" : Html.Of($"&nbsp;±&nbsp;{Html.Number(radius)}");
        return Html.Of($"&nbsp;=&nbsp;{Html.Number(digits)}{error}");
    }

    private static Html Value(Ball ball, int maxDigits)
    {
        if (!NumberText.IsWide(ball))
        {
            return Html.Number(ball.ToProvedDigits(maxDigits));
        }

        (string lower, string upper) = NumberText.Ends(ball);
        return Html.Of($"[{Html.Number(lower)}, {Html.Number(upper)}]");
    }
}
