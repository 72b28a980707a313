using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using System.Text;
using System.Text.Unicode;
using MetaFFI.Idl.Dotnet.Inputs;
using MetaFFI.Runtime.Dotnet.Errors;

namespace MetaFFI.Runtime.Dotnet.Loading;

/// <summary>Owns the modules of the process. None is ever unloaded.</summary>
internal static class Modules
{
    private const string BaseDirectory = "APP_CONTEXT_BASE_DIRECTORY";

    private static Module[] s_all = [];
    private static Spelling? s_last;

    /// <summary>Held while a module is opened or an assembly is loaded.</summary>
    public static Lock Gate { get; } = new();

    /// <summary>In the order in which they were opened.</summary>
    public static Module[] All => s_all;

    /// <summary>A stub names its module thousands of times in a row.</summary>
    public static Module Open(ReadOnlySpan<byte> utf8Path)
    {
        if (s_last is { } last && utf8Path.SequenceEqual(last.Bytes)
            && (last.Folder is null || last.Folder == Environment.CurrentDirectory))
        {
            return last.Module;
        }

        string path = Utf8.IsValid(utf8Path) ? Encoding.UTF8.GetString(utf8Path) : DecodeOther(utf8Path);
        bool isRelative = !Path.IsPathFullyQualified(path) && Path.Exists(path);
        Module module = Open(Path.Exists(path) ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)) : path);
        s_last = new Spelling(utf8Path.ToArray(), isRelative ? Environment.CurrentDirectory : null, module);
        return module;
    }

    /// <summary>Where we looked for the assembly or native library that a failure is about; null if it is about none.</summary>
    public static string? ExplainMissing(Exception? failure)
    {
        for (; failure is not null; failure = failure.InnerException)
        {
            foreach (Module module in s_all)
            {
                if (module.ExplainMissing(failure) is { } explanation)
                {
                    return explanation;
                }
            }
        }

        return null;
    }

    /// <summary>Apart, so that the usual start does not load the extractor's assembly.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static string DecodeOther(ReadOnlySpan<byte> path) =>
        UserPaths.Decode(path) ?? throw new CallException($"{Encoding.UTF8.GetString(path)}: the module path is not valid UTF-8");

    private static Module Open(string path)
    {
        lock (Gate)
        {
            foreach (Module known in s_all)
            {
                if (known.Name == path)
                {
                    return known;
                }
            }

            var module = Module.Open(path.Length > 0 ? path : throw new CallException("the module path is empty"));
            if (s_all.Length == 0)
            {
                WelcomeFirst(module);
            }

            s_all = [.. s_all, module];
            return module;
        }
    }

    private static void WelcomeFirst(Module module)
    {
        if (AppContext.GetData(BaseDirectory) is not string { Length: > 0 })
        {
            AppContext.SetData(BaseDirectory, module.Folder + Path.DirectorySeparatorChar);
        }

        // The framework asks here when it meets a library's type by name, as a serializer does.
        AssemblyLoadContext.Default.Resolving += FindForFramework;
    }

    private static Assembly? FindForFramework(AssemblyLoadContext context, AssemblyName name) =>
        s_all.Select(module => module.Resolve(name)).FirstOrDefault(assembly => assembly is not null);

    /// <summary>A relative path holds only in the folder where it was given.</summary>
    private sealed record Spelling(byte[] Bytes, string? Folder, Module Module);
}
