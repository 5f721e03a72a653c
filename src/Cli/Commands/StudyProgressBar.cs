using Certode.Studies;

namespace Certode.Cli;

/// <summary>Shows a study's progress on the terminal.</summary>
internal sealed class StudyProgressBar(ProgressBar bar) : IProgress<StudyProgress>
{
    public static StudyProgressBar? For(ProgressBar? bar) => bar is null ? null : new StudyProgressBar(bar);

    public void Report(StudyProgress value) => bar.Show(value.Fraction, () => value.Stage);
}
