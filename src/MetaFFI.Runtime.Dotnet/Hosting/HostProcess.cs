using System.Reflection;
using System.Runtime.ExceptionServices;
using System.Runtime.Loader;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Loading;

namespace MetaFFI.Runtime.Dotnet.Hosting;

/// <summary>Makes .NET a guest in the host's process.</summary>
internal static unsafe class HostProcess
{
    private const int MostMillisecondsAtExit = 2000;

    /// <summary>A .NET that was running before we came has its own owner, whose settings stay.</summary>
    public static void Prepare()
    {
        if (Shim.Services.HasJoined == 0)
        {
            ExceptionHandling.SetUnhandledExceptionHandler(ReportAndGoOn);
            ProgramIdentity.Claim();
        }

        if (Shim.Services.UnblockSignals is not null)
        {
            AppDomain.CurrentDomain.FirstChanceException += (_, _) => Shim.Services.UnblockSignals();
        }

        AppDomain.CurrentDomain.ProcessExit += NoteExit;
        if (OperatingSystem.IsWindows())
        {
            LoadRenamedExtractor();
        }

        if (Shim.Services.LacksIcu != 0)
        {
            Note("ICU is not installed, so every culture formats and sorts as the invariant one does. Install libicu to change that");
        }
    }

    /// <summary>A hosted .NET does not know when its process ends, and libraries flush their files then.</summary>
    public static void RunExitHandlers()
    {
        if (Shim.Services.HasJoined != 0 || Interlocked.Exchange(ref Shim.Services.HasExited, 1) != 0)
        {
            return;
        }

        var handlers = new Thread(RaiseProcessExit) { IsBackground = true };
        handlers.Start();
        if (!handlers.Join(MostMillisecondsAtExit))
        {
            Note($"a ProcessExit handler is still running after {MostMillisecondsAtExit / 1000} seconds, and the host exits without it");
        }

        UnpackedArchives.DeleteAll();
    }

    /// <summary>.NET has no public way to raise it, but for ending the process.</summary>
    private static void RaiseProcessExit()
    {
        MethodInfo? raise = typeof(AppContext).GetMethod("OnProcessExit", BindingFlags.NonPublic | BindingFlags.Static, []);
        raise?.Invoke(null, BindingFlags.DoNotWrapExceptions, null, null, null);
    }

    /// <summary>For an exit that .NET itself began.</summary>
    private static void NoteExit(object? sender, EventArgs arguments)
    {
        if (Interlocked.Exchange(ref Shim.Services.HasExited, 1) == 0)
        {
            UnpackedArchives.DeleteAll();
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
