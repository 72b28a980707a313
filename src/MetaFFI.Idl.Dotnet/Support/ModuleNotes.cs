using System.Collections.Concurrent;

namespace MetaFFI.Idl.Dotnet.Support;

/// <summary>What went less than well for one module. Threads add in any order; it reads back sorted.</summary>
internal sealed class ModuleNotes
{
    private const int WarningsShown = 20;

    private readonly ConcurrentDictionary<string, bool> _warnings = new();
    private readonly ConcurrentDictionary<string, bool> _unresolved = new();

    public IReadOnlyList<string> Unresolved => Sorted(_unresolved);

    public IReadOnlyList<string> Warnings
    {
        get
        {
            string[] all = Sorted(_warnings);
            return all.Length <= WarningsShown ? all : [.. all[..WarningsShown], $"and {all.Length - WarningsShown} more warnings"];
        }
    }

    public void Warn(string warning) => _warnings.TryAdd(DisplayText.OneLine(warning), true);

    /// <summary>Called for every use of a missing type. Unlike <c>TryAdd</c>, this takes no lock for a repeat.</summary>
    public void AddUnresolved(string assemblyName) => _unresolved.GetOrAdd(assemblyName, true);

    private static string[] Sorted(ConcurrentDictionary<string, bool> set) => [.. set.Keys.Order(StringComparer.Ordinal)];
}
