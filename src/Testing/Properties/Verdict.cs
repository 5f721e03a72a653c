using System.Globalization;
using FsCheck;
using FsCheck.Fluent;

namespace Certode.Testing;

/// <summary>The three outcomes of a property on one problem.</summary>
internal static class Verdict
{
    public static Property Passed => true.ToProperty();

    /// <summary>FsCheck draws another problem, and fails the test if too few can be judged.</summary>
    public static Property Discarded => true.When(false);

    public static Property Failed(FormattableString cause) => false.Label(cause.ToString(CultureInfo.InvariantCulture));
}
