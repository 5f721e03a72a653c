using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace Certode.Cli;

/// <summary>
/// The installed tool may carry a native build of itself, made where it was packed (NativeTwin.targets). Where that
/// build fits the machine, it takes this process's place, which saves compiling the solver at every start.
/// </summary>
internal static class NativeTwin
{
    /// <summary>Does not return if the twin takes over. It keeps the process's id, streams and environment.</summary>
    public static void TryHandOver(string[] arguments)
    {
        if (!RuntimeFeature.IsDynamicCodeSupported || RuntimeInformation.RuntimeIdentifier != "linux-x64")
        {
            return;
        }

        // A twin for fewer instructions would start sooner but make a long run slower, so the level must be the same.
        string folder = Path.Join(AppContext.BaseDirectory, "native", ProcessorLevel());
        string twin = Path.Join(folder, "certode");
        try
        {
            if (File.Exists(twin) && HasLibraryOf(File.ReadAllText(Path.Join(folder, "glibc-version"))))
            {
                RemoveOwnDebuggerFiles();
                _ = Execute(twin, [twin, .. arguments, null]);
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or TypeLoadException)
        {
            // The portable build gives the same answers.
        }
    }

    private static string ProcessorLevel()
    {
        if (!(Avx2.IsSupported && Fma.IsSupported && Bmi1.IsSupported && Bmi2.IsSupported && Lzcnt.IsSupported))
        {
            return "x86-64";
        }

        bool hasAvx512 = Avx512BW.VL.IsSupported && Avx512CD.IsSupported && Avx512DQ.IsSupported;
        return hasAvx512 ? "x86-64-v4" : "x86-64-v3";
    }

    /// <summary>A program linked against a newer C library would fail only after this process is gone.</summary>
    private static bool HasLibraryOf(string version) =>
        Version.TryParse(version, out Version? needed)
        && Version.TryParse(Marshal.PtrToStringUTF8(LibraryVersion()), out Version? present)
        && present >= needed;

    /// <summary>
    /// The runtime removes these when it exits, which it now never does. They are named by our id and start time.
    /// </summary>
    private static void RemoveOwnDebuggerFiles()
    {
        const int StartTimeAfterName = 20;
        string status = File.ReadAllText("/proc/self/stat");
        string[] fields = status[status.LastIndexOf(')')..].Split(' ');
        string key = status[..status.IndexOf(' ')] + "-" + fields[StartTimeAfterName];
        File.Delete(Path.Join(Path.GetTempPath(), "dotnet-diagnostic-" + key + "-socket"));
        File.Delete(Path.Join(Path.GetTempPath(), "clr-debug-pipe-" + key + "-in"));
        File.Delete(Path.Join(Path.GetTempPath(), "clr-debug-pipe-" + key + "-out"));
    }

    [DllImport("libc", EntryPoint = "gnu_get_libc_version")]
    private static extern nint LibraryVersion();

    // On Linux, "ANSI" text is UTF-8.
    [DllImport("libc", EntryPoint = "execv", CharSet = CharSet.Ansi, BestFitMapping = false)]
    private static extern int Execute(string path, string?[] arguments);
}
