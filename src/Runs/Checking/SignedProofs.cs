using System.Security.Cryptography;
using System.Text;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Proof.Stored;
using Certode.Arbitrary;
using Certode.Intervals;
using Certode.Runs.Format;

namespace Certode.Runs.Checking;

/// <summary>
/// The record of one step's proof in a shard. It ends in a MAC over the proof and all that the proof is about, so it
/// counts only for the user who made it, and only for that step (docs/internals/run-format.md, V4).
/// </summary>
internal sealed class SignedProofs(byte[] userKey, SavedMesh mesh)
{
    private const int TagBytes = HMACSHA256.HashSizeInBytes;

    private readonly byte[] runKey = HMACSHA256.HashData(
        userKey,
        Encoding.UTF8.GetBytes(
            $"{Release.Current}\n{Documents.Hash(mesh.Run.RunText)}\n{Documents.Hash(mesh.Run.ProblemText)}"
        )
    );

    public void Write(BinaryWriter output, Link link, ProvedStep[] proof)
    {
        byte[] body = Encode(fields =>
        {
            fields.WriteSigned(proof.Length);
            foreach (ProvedStep step in proof)
            {
                if (mesh.Request.HasGuards)
                {
                    fields.WriteCoefficients(step);
                }

                fields.WriteStep(step, []);
            }
        });
        output.Write(body);
        output.Write(Tag(link, body));
    }

    public bool IsOwn(ArraySegment<byte> record, Link link) =>
        record.Count > TagBytes
        && CryptographicOperations.FixedTimeEquals(Tag(link, record[..^TagBytes]), record[^TagBytes..]);

    /// <summary>Null unless this user wrote the record for this link.</summary>
    public ProvedStep[]? Read(ArraySegment<byte> record, Link link)
    {
        if (!IsOwn(record, link))
        {
            return null;
        }

        using BinaryReader input = StepCodec.Open(record[..^TagBytes]);
        var proof = new ProvedStep[input.ReadCount()];
        for (int index = 0; index < proof.Length; index++)
        {
            ReadOnlySpan<BigFloat> start = index == 0 ? link.State : proof[index - 1].Next;
            Disc[] coefficients = mesh.Request.HasGuards ? input.ReadCoefficients(start.Length) : [];
            proof[index] = input
                .ReadOwnStep(link.Move.SystemIn(mesh.Request), mesh.Request.Options.Family, start, coefficients)
                .Step;
        }

        return proof;
    }

    private static byte[] Encode(Action<BinaryWriter> write)
    {
        using var bytes = new MemoryStream();
        using var fields = new BinaryWriter(bytes);
        write(fields);
        return bytes.ToArray();
    }

    private byte[] Tag(Link link, ArraySegment<byte> body) =>
        HMACSHA256.HashData(
            runKey,
            Encode(fields =>
            {
                fields.WriteRational(link.Start);
                fields.WriteRational(link.Move.End);
                fields.WriteAll(link.State, NumberCodec.WriteFloat);
                fields.WriteAll(link.Move.Step?.Next ?? [], NumberCodec.WriteFloat);
                fields.Write(string.Join(' ', link.Move.Setting?.Answers ?? []));
                fields.Write(body.AsSpan());
            })
        );
}
