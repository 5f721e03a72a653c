using System.Globalization;
using Certode.Galerkin;
using Certode.Studies;

namespace Certode.Reports;

/// <summary>The command for a study that was run from the library.</summary>
internal static class StudyCommandLine
{
    public static string Of(StudyView view)
    {
        StudyOptions options = view.Study.Options;
        bool isStability = view is StabilityView,
            isConvergence = view is ConvergenceView,
            isModel = view is ComputabilityView;
        (string Name, object? Value, bool Applies)[] settings =
        [
            ("--from", options.From, true),
            ("--to", options.To, true),
            ("--method", "dg", options.Family == MethodFamily.Discontinuous),
            ("--quadrature", "lobatto", options.Family == MethodFamily.ContinuousLobatto),
            ("--every", options.Every, isStability),
            ("--degree", List(options.Degrees), !isStability),
            ("--step", options.Step, isConvergence),
            ("--precision", options.Precision, isStability || isConvergence),
            ("--precision", List(options.Precisions), isModel),
            ("--horizon", options.Horizon, isModel),
            (
                "--tolerance",
                options.Tolerance is { } tolerance ? Figures.Exact(tolerance) : null,
                isConvergence || isModel
            ),
            ("--effort", options.Effort, options.Effort != 1 && !isStability && !isConvergence),
        ];
        IEnumerable<string> words = settings
            .Where(setting => setting.Applies && setting.Value is not null)
            .SelectMany(setting =>
                new[] { setting.Name, Convert.ToString(setting.Value, CultureInfo.InvariantCulture)! }
            );
        return "# with the problem above saved as problem.ode\n"
            + ShellWords.Join(["certode", "study", view.Name, "problem.ode", .. words]);
    }

    private static string? List(IReadOnlyList<int>? numbers) => numbers is null ? null : string.Join(',', numbers);
}
