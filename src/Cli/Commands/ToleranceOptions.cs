using System.CommandLine;
using Certode.Arbitrary;
using Certode.Studies;

namespace Certode.Cli;

/// <summary>The tolerances of <c>audit</c>: absolute and relative, for all variables or by name.</summary>
internal sealed class ToleranceOptions
{
    private readonly Option<string[]> absolute = OptionValues.DeclareList(
        "--tolerance",
        "E",
        "The absolute error that counts as reliable: 1e-6, or by variable as in 1e-6,z=0.01. Default: 0.001, or 0 beside a relative one."
    );

    private readonly Option<string[]> relative = OptionValues.DeclareList(
        "--relative-tolerance",
        "R",
        "Adds R times the size of the exact value to the tolerance. Also by variable."
    );

    public void AddTo(Command command)
    {
        command.Options.Add(absolute);
        command.Options.Add(relative);
    }

    public AuditOptions Read(ParseResult parsed)
    {
        (Rational? common, Dictionary<string, Rational> named) = Read(parsed, absolute);
        (Rational? commonRelative, Dictionary<string, Rational> namedRelative) = Read(parsed, relative);
        var options = new AuditOptions
        {
            Tolerances = named,
            RelativeTolerance = commonRelative ?? 0,
            RelativeTolerances = namedRelative,
        };
        return common is { } given ? options with { Tolerance = given } : options;
    }

    private static (Rational? Common, Dictionary<string, Rational> Named) Read(
        ParseResult parsed,
        Option<string[]> option
    )
    {
        Dictionary<string, Rational> values = new(StringComparer.OrdinalIgnoreCase);
        foreach (string item in parsed.Items(option))
        {
            int equals = item.IndexOf('=');
            string name = item[..Math.Max(0, equals)].Trim();
            string text = item[(equals + 1)..];
            Rational value = OptionValues.Number(option, text);
            if (value.Sign < 0)
            {
                throw new UsageException($"{option.Name} must not be negative, but it is {text}");
            }

            if (!values.TryAdd(name, value))
            {
                throw new UsageException(
                    name.Length > 0
                        ? $"{option.Name} names {name} twice"
                        : $"{option.Name} has two values without a name; write decimals with a point, and name variables as in x=1e-3,y=1e-6"
                );
            }
        }

        return (values.Remove("", out Rational common) ? common : null, values);
    }
}
