using System.CommandLine;
using System.Globalization;
using Certode.Runs;

namespace Certode.Cli;

/// <summary><c>--shard</c> and <c>--merge</c>, and the shares of a Slurm job array.</summary>
internal sealed class ShardOptions
{
    // The first release of shards.sbatch asks for shards by this job name alone.
    private const string ShardingJob = "certode-shards";

    private readonly Option<string> shard = OptionValues.Declare(
        "--shard",
        "K/N",
        "Do only share K of N, counted from 1. 'array' is this task's share in a Slurm job array, and 'all' is everything."
    );

    private readonly Option<bool> merge = new("--merge")
    {
        Description = "Give the result from what the shards have left, and refuse if any is missing.",
    };

    /// <summary>The share of a task of a job array; null outside one.</summary>
    public static Shard? OfJobArray(Func<string, string?> environment)
    {
        int? Read(string name) => Whole(environment("SLURM_ARRAY_TASK_" + name));
        if (Read("ID") is not { } task)
        {
            return null;
        }

        int first = Read("MIN") ?? 1,
            stride = Math.Max(1, Read("STEP") ?? 1);
        int? count = Read("COUNT") ?? (Read("MAX") - first) / stride + 1,
            last = Read("MAX") ?? first + (count - 1) * stride;
        return
            count is { } all and <= Shard.MaxCount
            && task >= first
            && task <= last
            && (task - first) % stride == 0
            && last - first == (all - 1L) * stride
            ? new((task - first) / stride + 1, all)
            : throw new UsageException(
                $"this job array is not one range of at most {Shard.MaxCount} tasks, so task {task} has no clear share; give --shard K/N"
            );
    }

    public void AddTo(Command command)
    {
        command.Options.Add(shard);
        command.Options.Add(merge);
    }

    /// <summary>The work to do. A shard has no result, so it refuses to write one.</summary>
    public Share Read(ParseResult parsed, Outputs outputs, Shell shell)
    {
        string? text = parsed.Text(shard);
        if (parsed.GetValue(merge))
        {
            return text is null
                ? new(IsMerge: true)
                : throw new UsageException("give --shard or --merge, not both: the merge comes after all shards");
        }

        if (text is null && shell.Variable("SLURM_JOB_NAME") != ShardingJob)
        {
            return Unasked(shell);
        }

        Shard? only = text switch
        {
            null => OfJobArray(shell.Variable),
            "array" => OfJobArray(shell.Variable)
                ?? throw new UsageException("--shard array needs a Slurm job array; elsewhere give --shard K/N"),
            "all" => null,
            _ => Parse(text),
        };
        return only is null || !(outputs.WantsData || outputs.WantsReport)
            ? new(only)
            : throw new UsageException(
                $"shard {only} has no result of its own: give --json, --csv, --report and --figures to the call with --merge"
                    + (text is null ? ", or give --shard all to ignore the job array" : "")
            );
    }

    // The tasks of an array may each have a run of their own, and then a share would pass for the whole.
    private static Share Unasked(Shell shell)
    {
        if (shell.Variable("SLURM_ARRAY_TASK_ID") is null)
        {
            return new();
        }

        shell.Complain(
            "note: this task of a job array does all the work. Give --shard array to split it among the tasks, or --shard all to silence this."
        );
        try
        {
            return new(AlsoLeft: OfJobArray(shell.Variable));
        }
        catch (UsageException)
        {
            // An array with gaps has no shares, so nothing can merge them.
            return new();
        }
    }

    private static Shard Parse(string text) =>
        Array.ConvertAll(text.Split('/'), Whole) is [int number and >= 1, int count and <= Shard.MaxCount]
        && number <= count
            ? new(number, count)
            : throw new UsageException(
                $"--shard takes K/N with K from 1 to N and N at most {Shard.MaxCount}, such as 2/8, or 'array' or 'all', not '{text}'"
            );

    private static int? Whole(string? text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null;
}
