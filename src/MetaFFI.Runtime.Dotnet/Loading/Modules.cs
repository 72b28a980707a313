using MetaFFI.Runtime.Dotnet.Errors;

namespace MetaFFI.Runtime.Dotnet.Loading;

/// <summary>Owns the modules of the process. None is ever unloaded.</summary>
internal static class Modules
{
    private static Module[] s_all = [];

    /// <summary>Held while a module is opened or an assembly is loaded.</summary>
    public static Lock Gate { get; } = new();

    /// <summary>In the order in which they were opened.</summary>
    public static Module[] All => s_all;

    /// <summary>What a name means may change when this does, so whatever remembers that must forget it then.</summary>
    public static int Generation => s_all.Length;

    /// <summary>Several paths make one module, whose packages resolve together.</summary>
    public static Module Open(string[] paths)
    {
        string[] full = Array.ConvertAll(paths, FullPathOf);
        string name = string.Join(';', full);
        lock (Gate)
        {
            if (Array.Find(s_all, known => known.Name == name) is { } opened)
            {
                return opened;
            }

            var module = Module.Open(full);
            bool isFirst = module.IsOfFramework ? s_all.Length == 0 : Array.TrueForAll(s_all, other => other.IsOfFramework);
            if (s_all.Length == 0)
            {
                MainContext.Watch();
            }

            s_all = [.. s_all, module];
            if (isFirst)
            {
                ProgramIdentity.Become(module);
            }

            return module;
        }
    }

    /// <summary>Where we looked for the assembly or native library that a failure is about; null if it is about none.</summary>
    public static string? ExplainMissing(Exception? failure)
    {
        for (; failure is not null; failure = failure.InnerException)
        {
            string? name = failure switch
            {
                FileNotFoundException { FileName: { } assembly } when assembly.Contains(", Culture=") => assembly.Split(',')[0],
                DllNotFoundException when failure.Message.Split('\'') is [_, var library, ..] => library,
                _ => null,
            };
            if (name is not null && s_all.Length > 0)
            {
                return ExplainMissing(name);
            }
        }

        return null;
    }

    private static string ExplainMissing(string name)
    {
        lock (Gate)
        {
            Module module = Array.Find(s_all, each => each.Reach.Any(index => index.References.Contains(name))) ?? s_all[^1];
            return $"{name}, which {module.Name} needs, was looked for in: {module.Files.Places}";
        }
    }

    private static string FullPathOf(string path) =>
        path.Length == 0 ? throw new CallException("the module path is empty")
        : Path.Exists(path) ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(path))
        : path;
}
