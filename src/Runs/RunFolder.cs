using Certode.Adjoint;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Equations.Proof.Reader;
using Certode.Runs.Format;

namespace Certode.Runs;

/// <summary>The folder of a saved run, and its small files (docs/internals/run-format.md).</summary>
internal sealed class RunFolder
{
    public const string RunFile = "run.json";
    public const string ProblemFile = "problem.ode";
    public const string ClaimFile = "claim.json";
    private const string ExtensionFile = "extension.json";
    private const string LockFile = "lock";

    private RunFolder(string folder, string runText, string problemText)
    {
        (Folder, RunText, ProblemText) = (folder, runText, problemText);
        Request = Documents.Read(runText, PathOf(RunFile), json =>
        {
            if (json.Text("problemSha256") != Documents.Hash(problemText))
            {
                throw new FaultyRunException(
                    $"{PathOf(ProblemFile)} was changed or damaged: its checksum is not the one in {RunFile}"
                );
            }

            try
            {
                return new Request(
                    Problem.Parse(problemText, json.Text("name")),
                    SettingsJson.Read(json.GetProperty("settings"))
                );
            }
            catch (Exception failure) when (failure is ProblemException or ArgumentException)
            {
                throw new FaultyRunException(
                    $"{PathOf(failure is ProblemException ? ProblemFile : RunFile)} is not valid: {failure.Message}"
                );
            }
        });
    }

    public string Folder { get; }

    public string RunText { get; }

    public string ProblemText { get; }

    /// <summary>What the run was begun for.</summary>
    public Request Request { get; }

    public IEnumerable<string> StepFiles => StepFilesIn(Folder);

    public static bool HoldsRun(string folder) =>
        File.Exists(Path.Join(folder, RunFile)) || (Directory.Exists(folder) && StepFilesIn(folder).Any());

    /// <summary>Whether a run keeps a file of this name in its folder.</summary>
    public static bool IsOwnFile(string name) =>
        name is RunFile or ProblemFile or ClaimFile or ExtensionFile or LockFile
        || name.EndsWith(StepFile.Extension, StringComparison.Ordinal);

    /// <summary>Begins a run in a new or empty folder, and gives the caller its lock.</summary>
    /// <exception cref="ArgumentException">The folder holds something else.</exception>
    public static RunFolder Create(string folder, Request request, out IDisposable writing)
    {
        string problemText = request.Problem.ToOde();
        var run = new RunFolder(folder, Describe(request, problemText), problemText);
        Disk.CreateFolder(folder);
        run.RequireEmpty();
        writing = run.Lock();
        try
        {
            run.RequireEmpty();
            Disk.Replace(run.PathOf(ProblemFile), run.ProblemText);
            Disk.Replace(run.PathOf(RunFile), run.RunText);
            return run;
        }
        catch
        {
            writing.Dispose();
            throw;
        }
    }

    /// <param name="folder">The run's folder.</param>
    /// <param name="mend">Whether to restore a file that was lost or cut short, from its copy among the steps.</param>
    /// <exception cref="ArgumentException">The folder holds no run, or one of a newer format.</exception>
    /// <exception cref="FaultyRunException">The problem or the settings were changed.</exception>
    public static RunFolder Open(string folder, bool mend)
    {
        if (!HoldsRun(folder))
        {
            throw new ArgumentException(
                Directory.Exists(folder)
                    ? $"{folder} holds no saved run: it has no {RunFile}. Begin one with 'certode solve --save'."
                    : $"{folder}: {(File.Exists(folder) ? "that is a file; name the folder of a saved run" : "no such folder")}"
            );
        }

        RefuseNewerFormat(Path.Join(folder, RunFile));
        MarchHead? copy = StepFilesIn(folder).Select(MarchHead.Read).FirstOrDefault(head => head is not null);
        return new(
            folder,
            ReadWhole(folder, RunFile, copy?.RunText, mend),
            ReadWhole(folder, ProblemFile, copy?.ProblemText, mend)
        );
    }

    public string PathOf(string name) => Path.Join(Folder, name);

    /// <summary>Whoever writes in the folder holds this.</summary>
    public IDisposable Lock() => Disk.Lock(PathOf(LockFile), Folder);

    /// <summary>The run's request with this end and these threads.</summary>
    public Request RequestTo(Rational to, int? threads) => new(Request.Problem, OptionsTo(to, threads));

    /// <summary>The options of that request, with the formulas of all ends that the run was extended to.</summary>
    public SolveOptions OptionsTo(Rational to, int? threads)
    {
        Dictionary<Rational, string> formulas = ReadSealed(ExtensionFile, SettingsJson.ReadExactTimes) ?? [];
        return Request.Options with
        {
            To = to,
            Threads = threads,
            ExactTimes = Request.Options.ExactTimes.UnionBy(formulas, pair => pair.Key).ToDictionary(),
        };
    }

    /// <summary>Refuses the head of another run's steps.</summary>
    public MarchHead Own(MarchHead head, string name) =>
        head.RunText == RunText && head.ProblemText == ProblemText
            ? head
            : throw new FaultyRunException($"{PathOf(name)} belongs to another run");

    /// <summary>Null if the run has not finished.</summary>
    /// <exception cref="FaultyRunException">The claim is damaged.</exception>
    public RunClaim? ReadClaim()
    {
        if (Disk.ReadText(PathOf(ClaimFile)) is not { } text)
        {
            return null;
        }

        RunClaim claim = Documents.Read(text, PathOf(ClaimFile), RunClaim.Read);
        if (!Documents.IsSealed(text))
        {
            throw new FaultyRunException(
                $"{PathOf(ClaimFile)} was changed or damaged: the checksum on its first line does not match"
            );
        }

        return IsBeforeFirstEnd(claim.To)
            ? throw new FaultyRunException(
                $"{PathOf(ClaimFile)} was changed: it says that t = {claim.To} was asked for, but the run was begun for t = {Request.To}"
            )
            : claim;
    }

    /// <summary>Null also if the claim is damaged, since the steps give it again.</summary>
    public RunClaim? ReadWholeClaim() =>
        ReadSealed(ClaimFile, RunClaim.Read) is { } claim && !IsBeforeFirstEnd(claim.To) ? claim : null;

    /// <summary>Whether a time falls short of the end that the run was begun for, as no later end may.</summary>
    public bool IsBeforeFirstEnd(Rational time) =>
        Request.To != Request.From && (time - Request.To).Sign == -Request.Direction;

    /// <summary>A clause on why this is not the run that a request would make; null if it is.</summary>
    public string? DifferenceFrom(Request request, RunClaim? claim)
    {
        // The text is read and written once more, as this release writes it.
        if (Request.Problem.ToOde() != Problem.Parse(request.Problem.ToOde()).ToOde())
        {
            return "its equations or values differ";
        }

        if (!SettingsJson.AreEqual(Request, request))
        {
            return "its settings differ";
        }

        return (ReadExtension() ?? claim?.To ?? request.To) != request.To ? "it has been extended" : null;
    }

    public void WriteClaim(RunClaim claim) => Disk.Replace(PathOf(ClaimFile), Documents.Seal(claim.ToJson()));

    /// <summary>The end to which the run was last asked to go on, if it ever was.</summary>
    public Rational? ReadExtension() => ReadSealed<Rational?>(ExtensionFile, json => json.GetProperty("to").Exact());

    /// <param name="to">The new end.</param>
    /// <param name="formula">
    /// What it stands in for, if anything. Those of earlier ends are kept, since the claim may be for one.
    /// </param>
    public void WriteExtension(Rational to, string? formula = null)
    {
        Dictionary<Rational, string> formulas = ReadSealed(ExtensionFile, SettingsJson.ReadExactTimes) ?? [];
        if (formula is not null)
        {
            formulas.TryAdd(to, formula);
        }

        Disk.Replace(
            PathOf(ExtensionFile),
            Documents.Seal(
                Documents.Write(json =>
                {
                    json.WriteString("to", to.ToString());
                    SettingsJson.WriteExactTimes(json, formulas);
                })
            )
        );
    }

    private static IEnumerable<string> StepFilesIn(string folder) =>
        Directory.GetFiles(folder, "*" + StepFile.Extension).Order(StringComparer.Ordinal);

    private static string Describe(Request request, string problemText) =>
        Documents.Write(
            json =>
            {
                json.WriteString("name", request.Problem.Name);
                json.WriteString("problemSha256", Documents.Hash(problemText));
                SettingsJson.Write(json, request);
            },
            format: request.HasGuards || request.Options.AsksForAllTimes || request.Options.Sensitivity
                ? Documents.Format
                : Documents.FirstFormat
        );

    // Before any other file is read, since a newer format may have changed them all.
    private static void RefuseNewerFormat(string path)
    {
        try
        {
            Documents.Read(Disk.ReadText(path) ?? "", path, _ => true);
        }
        catch (FaultyRunException)
        {
            // Damage is judged against the file's copy.
        }
    }

    private static string ReadWhole(string folder, string name, string? copy, bool mend)
    {
        string path = Path.Join(folder, name);
        string? text = Disk.ReadText(path);
        if (copy is null || text == copy)
        {
            return text ?? throw new FaultyRunException($"{path} is missing");
        }

        if (text is not null && !copy.StartsWith(text, StringComparison.Ordinal))
        {
            int line = text.AsSpan(0, text.AsSpan().CommonPrefixLength(copy)).Count('\n');
            string Line(string whole) => whole.Split('\n')[line].Trim();
            throw new FaultyRunException(
                $"{path} was changed: line {line + 1} is '{Line(text)}', but the steps were computed for '{Line(copy)}'"
            );
        }

        if (!mend)
        {
            throw new FaultyRunException(
                $"{path} is {(text is null ? "missing" : "cut short")}; 'certode resume' restores it"
            );
        }

        using (Disk.Lock(Path.Join(folder, LockFile), folder))
        {
            Disk.Replace(path, copy);
        }

        return copy;
    }

    private T? ReadSealed<T>(string name, Func<System.Text.Json.JsonElement, T> read) =>
        Disk.ReadText(PathOf(name)) is { } text && Documents.IsSealed(text)
            ? Documents.Read(text, PathOf(name), read)
            : default;

    // What a process leaves when it dies before run.json is whole does not count.
    private void RequireEmpty()
    {
        if (HoldsRun(Folder))
        {
            throw new ArgumentException(
                $"{Folder} already holds a run, which is never overwritten. Go on with 'certode resume {Folder}', or name another folder."
            );
        }

        foreach (string path in Directory.EnumerateFileSystemEntries(Folder))
        {
            string name = Path.GetFileName(path);
            if (
                name is not (LockFile or ProblemFile + Disk.Unfinished or RunFile + Disk.Unfinished)
                && (name != ProblemFile || Disk.ReadText(path) != ProblemText)
            )
            {
                throw new ArgumentException(
                    $"{Folder} is not empty: it holds {name}. A run needs a new or empty folder."
                );
            }
        }
    }
}
