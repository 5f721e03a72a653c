namespace Certode.Runs;

/// <summary>A saved run is damaged, was changed, or does not prove what it claims. The message says where.</summary>
internal sealed class FaultyRunException(string message) : IOException(message);

/// <summary>Another process holds the lock.</summary>
internal sealed class BusyException(string message) : IOException(message);
