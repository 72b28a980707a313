using System.Reflection;
using System.Text;

namespace MetaFFI.Runtime.Dotnet.Loading;

/// <summary>What a program has and a hosted .NET lacks, and libraries read without a check. A .NET that we joined has its own.</summary>
internal static class ProgramIdentity
{
    private const string BaseDirectory = "APP_CONTEXT_BASE_DIRECTORY";
    private const string OwnCommandLine = "/proc/self/cmdline";

    private static bool s_isOurs;

    public static void Claim()
    {
        s_isOurs = true;
        Assembly.SetEntryAssembly(typeof(ProgramIdentity).Assembly);
        AppContext.SetData(BaseDirectory, Environment.CurrentDirectory + Path.DirectorySeparatorChar);

        // On Windows .NET asks the system. Elsewhere it has no public way to be told.
        if (!OperatingSystem.IsWindows())
        {
            typeof(Environment).GetField("s_commandLineArgs", BindingFlags.NonPublic | BindingFlags.Static)?.SetValue(null, CommandLine());
        }
    }

    /// <summary>Lets a module play the program.</summary>
    public static void Become(Module module)
    {
        if (s_isOurs)
        {
            AppContext.SetData(BaseDirectory, module.Folder + Path.DirectorySeparatorChar);
            Assembly.SetEntryAssembly(module.IsOfFramework ? Assembly.GetEntryAssembly() : FirstOf(module));
        }
    }

    private static Assembly FirstOf(Module module)
    {
        foreach (Assembly assembly in module.OwnAssemblies)
        {
            return assembly;
        }

        return typeof(ProgramIdentity).Assembly;
    }

    private static string[] CommandLine()
    {
        string all = File.Exists(OwnCommandLine) ? Encoding.UTF8.GetString(File.ReadAllBytes(OwnCommandLine)) : "";
        return all.Length > 1 ? all[..^1].Split('\0') : [Environment.ProcessPath ?? "host"];
    }
}
