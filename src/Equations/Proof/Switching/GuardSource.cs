using Certode.Equations.Proof.Problems;
using Certode.Equations.Proof.Reader;

namespace Certode.Equations.Proof.Switching;

/// <summary>What a guard belongs to, for messages.</summary>
internal readonly record struct GuardSource(string Name, Place? Place)
{
    public static GuardSource Of(Expression source) =>
        new(
            source.Form switch
            {
                Form.Switch => $"'{Vocabulary.NameOf(source.Kind)}'",
                Form.Power => "the real power",
                _ => "the square root",
            },
            source.Place
        );

    public static GuardSource Of(Reset reset) => new("the reset", reset.Place);

    public static GuardSource Of(Condition condition) => new($"the condition '{condition.Text}'", null);

    public override string ToString() =>
        Place is null ? Name : FormattableString.Invariant($"{Name} on line {Place.Line}");
}
