using System.Reflection;
using System.Runtime.ExceptionServices;
using System.Runtime.Loader;
using MetaFFI.Runtime.Dotnet.Errors;

namespace MetaFFI.Runtime.Dotnet;

/// <summary>Makes .NET a guest in the host's process.</summary>
internal static class HostProcess
{
    /// <summary>A .NET that was running before we came has its own owner, whose settings stay.</summary>
    public static void Prepare(bool hasJoined, bool lacksIcu)
    {
        if (!hasJoined)
        {
            ExceptionHandling.SetUnhandledExceptionHandler(ReportAndGoOn);
        }

        if (OperatingSystem.IsWindows())
        {
            LoadRenamedExtractor();
        }

        if (lacksIcu)
        {
            Note("ICU is not installed, so every culture formats and sorts as the invariant one does. Install libicu to change that");
        }
    }

    /// <summary>By its own name, .NET would find the native plugin metaffi.idl.dotnet.dll.</summary>
    private static void LoadRenamedExtractor()
    {
        Assembly own = typeof(HostProcess).Assembly;
        string file = Path.Join(Path.GetDirectoryName(own.Location), "MetaFFI.Idl.Dotnet.Managed.dll");
        AssemblyLoadContext.GetLoadContext(own)?.LoadFromAssemblyPath(file);
    }

    private static bool ReportAndGoOn(Exception failure)
    {
        if (failure is not HostExitingException)
        {
            Note($"unhandled exception on a background thread: {ErrorText.Of(failure)}");
        }

        return true;
    }

    private static void Note(string text) => Console.Error.WriteLine($"xllr.dotnet: {text}");
}
