// Times Ball beside Arb in one process, checks that their results overlap, and prints a Markdown table.
//   dotnet run --project bench/Numbers -c Release [BITS ...]
using System.Diagnostics;
using System.Globalization;
using Certode.Arbitrary;
using Certode.Benchmarks;

// A round takes fewer operands at more bits, so that it fits between two interruptions.
const int BitsPerRound = 16_384;

// The two take turns, and each keeps its fastest round, so that other work on the machine counts against neither.
TimeSpan timePerCase = TimeSpan.FromSeconds(0.5);

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
int[] precisions = args.Length > 0 ? [.. args.Select(int.Parse)] : [64, 128, 256, 512, 1024, 2048, 4096];
(string Name, Func<Ball, Ball, Ball> Ours, Action<nint, nint, nint, nint> Theirs)[] operations =
[
    ("×", (x, y) => x * y, (result, x, y, bits) => Arb.Multiply(result, x, y, bits)),
    ("÷", (x, y) => x / y, (result, x, y, bits) => Arb.Divide(result, x, y, bits)),
    ("exp", (x, _) => Ball.Exp(x), (result, x, _, bits) => Arb.Exp(result, x, bits)),
    ("sin", (x, _) => Ball.Sin(x), (result, x, _, bits) => Arb.Sin(result, x, bits)),
];

Console.WriteLine("| operation | bits | Ball, ns | Arb, ns | ratio | bytes allocated |\n|---|---|---|---|---|---|");
foreach (var (name, ours, theirs) in operations)
{
    // The runtime optimises a method only after it has been in use for a while.
    Array.ForEach(precisions, bits => Compare(ours, theirs, bits));
    foreach (int bits in precisions)
    {
        (double ball, double arb, long bytes) = Compare(ours, theirs, bits);
        Console.WriteLine($"| {name} | {bits} | {ball:F0} | {arb:F0} | {ball / arb:F1} | {bytes} |");
    }
}

(double Ball, double Arb, long Bytes) Compare(
    Func<Ball, Ball, Ball> ours,
    Action<nint, nint, nint, nint> theirs,
    int bits
)
{
    int operands = Math.Clamp(BitsPerRound / bits, 4, 64);

    // From 1.4 up, with every bit in use and a radius of half a unit.
    Ball[] balls = [.. Enumerable.Range(2, operands + 1).Select(k => Ball.Sqrt(Ball.FromDouble(k + 0.1, bits)))];
    nint[] arbs = [.. balls.Select(Arb.Create)];
    var results = new Ball[operands];
    nint[] arbResults = [.. results.Select(Arb.Create)];
    double ourTime = double.MaxValue;
    double theirTime = double.MaxValue;
    long allocated = 0;
    for (var clock = Stopwatch.StartNew(); clock.Elapsed < timePerCase; )
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        long start = Stopwatch.GetTimestamp();
        for (int k = 0; k < operands; k++)
        {
            results[k] = ours(balls[k], balls[k + 1]);
        }

        long middle = Stopwatch.GetTimestamp();
        for (int k = 0; k < operands; k++)
        {
            theirs(arbResults[k], arbs[k], arbs[k + 1], bits);
        }

        theirTime = Math.Min(theirTime, Stopwatch.GetTimestamp() - middle);
        ourTime = Math.Min(ourTime, middle - start);
        allocated = GC.GetAllocatedBytesForCurrentThread() - before;
    }

    if (!results.Zip(arbResults).All(pair => pair.First.IsFinite && pair.First.Overlaps(Arb.Read(pair.Second, bits))))
    {
        throw new InvalidOperationException($"Ball and Arb disagree at {bits} bits.");
    }

    double nanoseconds = 1e9 / Stopwatch.Frequency / operands;
    return (ourTime * nanoseconds, theirTime * nanoseconds, allocated / operands);
}
