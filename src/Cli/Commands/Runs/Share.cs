using Certode.Runs;

namespace Certode.Cli;

/// <summary>Which part of the work of a <c>verify</c> or a <c>sweep</c> a call does.</summary>
/// <param name="Only">The share to do in place of all.</param>
/// <param name="IsMerge">Whether to give the result from what shards have left.</param>
/// <param name="AlsoLeft">
/// For a task of a job array that does all the work: its share, which a script may yet merge.
/// </param>
internal sealed record Share(Shard? Only = null, bool IsMerge = false, Shard? AlsoLeft = null);
