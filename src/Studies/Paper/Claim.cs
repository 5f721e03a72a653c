using Certode.Equations.Proof.Reader;

namespace Certode.Studies;

/// <summary>One figure, table entry or statement of the paper, beside what we find.</summary>
/// <param name="Source">Where the paper has it.</param>
/// <param name="Subject">What it is.</param>
/// <param name="Paper">The paper's value.</param>
/// <param name="Ours">Our value.</param>
/// <param name="Basis">What our value rests on.</param>
/// <param name="Verdict">Whether the two agree.</param>
/// <param name="Rule">The test behind the verdict.</param>
internal sealed record Claim(
    string Source,
    string Subject,
    string Paper,
    string Ours,
    Basis Basis,
    Verdict Verdict,
    string Rule
);
