using System.Text;
using Certode.Adjoint;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Proof.Stored;
using Certode.Equations;
using Certode.Galerkin.Proof;
using Certode.Runs.Format;
using Certode.Runs.Saving;

namespace Certode.Runs.Tests;

/// <summary>A temporary folder for saved runs, and ways to change a run so that its checksums still match.</summary>
public abstract class Scratch : IDisposable
{
    protected const string Pendulum =
        "par g=9.81\nx'=v\nv'=-g*sin(x)+cos(t)/10\naux energy=v^2/2-g*cos(x)\ninit x=pi/3\n@ total=3";
    protected const string Box = "par a=1+/-0.1\nx'=-a*x^2+y\ny'=-x\ninit x=1+/-0.1\n@ total=1";

    private readonly string root = Directory.CreateTempSubdirectory("certode-").FullName;

    public void Dispose()
    {
        Directory.Delete(root, recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>
    /// A fixed precision keeps a box with the linear method, which cuts it and saves each piece's steps.
    /// </summary>
    protected static SolveOptions Linear => new() { Precision = 15 };

    /// <summary>Every bit of a certificate that a user can see.</summary>
    protected static string Describe(Certificate certificate) =>
        string.Join(
            '\n',
            [
                certificate.Reason,
                certificate.Statistics.ToString(),
                .. certificate.Points.SelectMany(point =>
                    point
                        .State.Concat(point.Auxiliaries)
                        .Select(ball => $"{point.Time} {ball.Midpoint.ToRational()} {ball.Radius.Log2():R}")
                ),
                .. certificate.Budget.Select(budget => $"{budget} {budget.Total.Log2():R}"),
                .. certificate.Stability.Select(factors => $"{factors} {factors.SG.Log2():R}"),
            ]
        );

    protected static Certificate Resume(string folder) => SavedRuns.Resume(folder, null, new());

    protected static string StepsOf(string folder) => Directory.GetFiles(folder, "*.steps").Order().Last();

    protected static void Truncate(string path, long length)
    {
        using FileStream file = File.OpenWrite(path);
        file.SetLength(length);
    }

    protected static void Edit(string path, string old, string replacement)
    {
        Assert.Contains(old, File.ReadAllText(path));
        File.WriteAllText(path, File.ReadAllText(path).Replace(old, replacement));
    }

    /// <summary>Replaces text in the problem or the settings, and in every copy and checksum.</summary>
    protected static void EditEverywhere(string folder, string old, string replacement)
    {
        RunFolder run = RunFolder.Open(folder, mend: false);
        string problem = run.ProblemText.Replace(old, replacement);
        string settings = run
            .RunText.Replace(Documents.Hash(run.ProblemText), "@")
            .Replace(old, replacement)
            .Replace("@", Documents.Hash(problem));
        Assert.NotEqual(run.RunText, settings);
        EditSteps(folder, head => head with { RunText = settings, ProblemText = problem }, (_, step) => step);
        File.WriteAllText(run.PathOf(RunFolder.ProblemFile), problem);
        File.WriteAllText(run.PathOf(RunFolder.RunFile), settings);
    }

    private protected static void EditClaim(string folder, Func<RunClaim, RunClaim> change)
    {
        RunFolder run = RunFolder.Open(folder, mend: false);
        run.WriteClaim(change(run.ReadClaim()));
    }

    /// <summary>Rewrites each head, and each step by its number from 1; a step that becomes null is left out.</summary>
    private protected static void EditSteps(
        string folder,
        Func<MarchHead, MarchHead> changeHead,
        Func<int, StepBounds, StepBounds> change
    )
    {
        RunFolder run = RunFolder.Open(folder, mend: false);
        foreach (string path in run.StepFiles)
        {
            using (var file = new StepFile(path, run.Request))
            using (var writer = new RecordWriter(path + ".new", 0))
            {
                writer.Add(output => output.Write(Encoding.UTF8.GetBytes(changeHead(file.ReadHead()).ToJson())));
                while (file.ReadMove() is { Step: var step, Hints: var hints })
                {
                    if (change(file.Count, step) is { } changed)
                    {
                        writer.Add(output => output.WriteStep(changed, hints));
                    }
                }
            }

            File.Move(path + ".new", path, overwrite: true);
        }
    }

    protected string NewFolder() => Path.Join(root, Path.GetRandomFileName());

    protected (string Folder, Certificate Certificate) Save(string problem, SolveOptions options = null)
    {
        string folder = NewFolder();
        return (folder, SavedRuns.Solve(folder, Problem.Parse(problem), options ?? new(), null, default));
    }

    protected string Copy(string folder)
    {
        string copy = Directory.CreateDirectory(NewFolder()).FullName;
        foreach (string path in Directory.GetFiles(folder).Where(path => Path.GetFileName(path) != "lock"))
        {
            File.Copy(path, Path.Join(copy, Path.GetFileName(path)));
        }

        return copy;
    }

    /// <summary>Calls back on the solving thread.</summary>
    protected sealed class Listener(Action<SolveProgress> hear) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => hear(value);
    }
}
