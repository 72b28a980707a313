namespace MetaFFI.Idl.Dotnet.Support;

/// <summary>What went less than well for one module. Threads add in any order; it reads back sorted.</summary>
internal sealed class ModuleNotes
{
    private const int WarningsShown = 20;

    private readonly Lock _gate = new();
    private readonly HashSet<string> _warnings = [];
    private readonly HashSet<string> _unresolved = [];

    public IReadOnlyList<string> Unresolved => Sorted(_unresolved);

    public IReadOnlyList<string> Warnings
    {
        get
        {
            string[] all = Sorted(_warnings);
            return all.Length <= WarningsShown ? all : [.. all[..WarningsShown], $"and {all.Length - WarningsShown} more warnings"];
        }
    }

    public void Warn(string warning) => Add(_warnings, DisplayText.OneLine(warning));

    public void AddUnresolved(string assemblyName) => Add(_unresolved, assemblyName);

    private void Add(HashSet<string> set, string item)
    {
        lock (_gate)
        {
            set.Add(item);
        }
    }

    private string[] Sorted(HashSet<string> set)
    {
        lock (_gate)
        {
            return [.. set.Order(StringComparer.Ordinal)];
        }
    }
}
