using System.Text.Json;
using Certode.Adjoint;
using Certode.Arbitrary;

namespace Certode.Reports;

/// <summary>
/// The two-sided errors of a certificate in each form; nothing where it has none (docs/internals/dense-and-signed.md).
/// </summary>
internal static class SignedReport
{
    private static readonly string[] Keys = ["total", "data", "discretisation", "roundoff", "nonlinear"];

    public static void WriteJson(Utf8JsonWriter json, Certificate certificate)
    {
        if (certificate.SignedErrors is not { } errors)
        {
            return;
        }

        json.WriteStartObject("signedError");
        for (int i = 0; i < errors.Count; i++)
        {
            json.WriteStartObject(errors.Names[i]);
            json.WriteBall("computed", Ball.Exact(errors[i].Computed, certificate.Final.State[i].Precision));
            foreach ((string key, Ball part) in Keys.Zip(Parts(errors[i])))
            {
                json.WriteBall(key, part);
            }

            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    public static void WriteText(Certificate certificate, TextWriter output)
    {
        if (certificate.SignedErrors is not { } errors)
        {
            return;
        }

        output.WriteLine(
            $"The error of the computed solution at t = {Time(certificate)} (computed - exact), and its parts:"
        );
        TextTable.Write(
            output,
            [
                ["name", "error", "data", "discretisation", "round-off", "nonlinear"],
                .. errors.Select(string[] (error, i) => [errors.Names[i], .. Parts(error).Select(NumberText.Signed)]),
            ]
        );
        output.WriteLine();
    }

    public static void AddSection(Page page, Certificate certificate)
    {
        if (certificate.SignedErrors is not { } errors)
        {
            return;
        }

        page.Section("Signed errors", Evidence.Proved)
            .Paragraph(
                Html.Of(
                    $"The budget says how large each error can be. This is how large it is: the computed value minus the exact one at {SolveClaim.Time(Time(certificate))}, and the four parts that add up to it."
                )
            )
            .Table(
                ["name", "error", "data", "discreti\u00ADsation", "round-off", "non\u00ADlinear"],
                errors.Select(
                    Html[] (error, i) =>
                        [
                            errors.Names[i],
                            .. Parts(error)
                                .Select(part => Html.Figure(Html.Number(NumberText.Signed(part)), Evidence.Proved)),
                        ]
                )
            );
    }

    private static Ball[] Parts(SignedError error) =>
        [error.Total, error.Data, error.Discretisation, error.Roundoff, error.Nonlinear];

    // The computed solution ends at the decimal that stands in for a formula.
    private static string Time(Certificate certificate) =>
        certificate.Final.Exactly is null ? TimeText.Reached(certificate) : certificate.Reached.ToString();
}
