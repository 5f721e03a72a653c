using System.Text;
using Certode.Adjoint;
using Certode.Adjoint.Proof.Stored;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Planning;
using Certode.Arbitrary;

namespace Certode.Runs.Format;

/// <summary>The first record of a file of steps.</summary>
/// <param name="RunText">A copy of run.json, which ties the steps to their run and can mend it.</param>
/// <param name="ProblemText">The same for problem.ode.</param>
/// <param name="To">The end for which the plan was made.</param>
/// <param name="Plan">The choices of the march.</param>
/// <param name="Start">Its initial balls.</param>
internal sealed record MarchHead(string RunText, string ProblemText, Rational To, MarchPlan Plan, Ball[] Start)
{
    /// <summary>Null if the file has no whole first record.</summary>
    public static MarchHead? Read(RecordReader records, string path) =>
        records.Next() is not { } record ? null : Documents.Read(Encoding.UTF8.GetString(record), path, json =>
            {
                MarchPlan plan = PlanJson.Read(json.GetProperty("plan"));
                Ball[] start = json.List("start", ball => new Ball(
                    ball.GetProperty("mid").Binary(),
                    ball.GetProperty("rad").Binary().UpperMagnitude,
                    plan.Bits
                ));
                NumberCodec.Require(
                    start.Length == plan.Floors.Length && Array.TrueForAll(start, ball => ball.IsFinite),
                    "the start"
                );
                return new MarchHead(
                    json.Text("run"),
                    json.Text("problem"),
                    json.GetProperty("to").Exact(),
                    plan,
                    start
                );
            });

    public static MarchHead? Read(string path)
    {
        using RecordReader? records = File.Exists(path) ? new(path) : null;
        return records is null ? null : Read(records, path);
    }

    /// <summary>
    /// The plan for a request whose end may have moved: each time keeps its precision, and later times keep the last.
    /// </summary>
    public MarchPlan PlanFor(Request request)
    {
        double share = request.Position(To);
        return Plan.Fall is { } fall && To != request.To
            ? Plan with
            {
                Fall = fall with { Starts = Array.ConvertAll(fall.Starts, start => start * share) },
            }
            : Plan;
    }

    public string ToJson() =>
        Documents.Write(
            json =>
            {
                json.WriteString("run", RunText);
                json.WriteString("problem", ProblemText);
                json.WriteString("to", To.ToString());
                PlanJson.Write(json, Plan);
                json.WriteList("start", Start, ball =>
                {
                    json.WriteStartObject();
                    json.WriteString("mid", Documents.BinaryText(ball.Midpoint));
                    json.WriteString("rad", Documents.BinaryText(ball.Radius.ToBigFloat()));
                    json.WriteEndObject();
                });
            },
            indented: false
        );
}
