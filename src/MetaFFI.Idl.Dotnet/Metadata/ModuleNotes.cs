using System.Collections.Concurrent;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Metadata;

/// <summary>
/// What went less than well for one assembly, or for a part of one, which shows the notes of the <paramref name="whole"/> too.
/// Threads add in any order; it reads back sorted.
/// </summary>
internal sealed class ModuleNotes(ModuleNotes? whole = null)
{
    private const int WarningsShown = 20;

    /// <summary>Each says whether it is a part's. Few threads add to these at once.</summary>
    private readonly ConcurrentDictionary<string, bool> _warnings = new(concurrencyLevel: 1, capacity: 1);
    private readonly ConcurrentDictionary<string, bool> _unresolved = new(concurrencyLevel: 1, capacity: 1);

    public IReadOnlyList<string> Unresolved => [.. _unresolved.Keys.Union(whole?.Unresolved ?? []).Order(StringComparer.Ordinal)];

    public IReadOnlyList<string> Warnings => Shown(OwnWarnings.Union(whole?.OwnWarnings ?? []));

    /// <summary>With those of its parts.</summary>
    public IReadOnlyList<string> AllWarnings => Shown(_warnings.Keys);

    private IEnumerable<string> OwnWarnings => _warnings.Where(warning => !warning.Value).Select(warning => warning.Key);

    public void Warn(string warning)
    {
        string line = DisplayText.OneLine(warning);
        _warnings[line] = false;
        whole?._warnings.TryAdd(line, true);
    }

    /// <summary>Called for every use of a missing type. Unlike <c>TryAdd</c>, this takes no lock for a repeat.</summary>
    public void AddUnresolved(string assemblyName) => _unresolved.GetOrAdd(assemblyName, true);

    private static string[] Shown(IEnumerable<string> warnings)
    {
        string[] all = [.. warnings.Order(StringComparer.Ordinal)];
        return all.Length <= WarningsShown ? all : [.. all[..WarningsShown], $"and {all.Length - WarningsShown} more warnings"];
    }
}
