using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Cli.Stubs;

/// <summary>
/// The names of one stub file. Anything may be a .NET name, so a name from elsewhere is qualified where one would hide it.
/// </summary>
internal sealed class StubScope(string space, HashSet<string> ownNames)
{
    private readonly Dictionary<string, string> _imported = [];
    private readonly Dictionary<string, string> _aliases = [];
    private readonly Dictionary<string, string> _typeVariables = [];

    /// <summary>Those of the class that is being written.</summary>
    public HashSet<string> MemberNames { get; set; } = [];

    /// <summary>The tag <c>variance</c> of that class.</summary>
    public string[] Variances { get; set; } = [];

    public string Any => Typing("Any");

    public string Builtin(string name) => Refer("builtins", name);

    public string Typing(string name) => Refer("typing", name);

    public string Abc(string name) => Refer("collections.abc", name);

    public string Refer(string module, string name)
    {
        bool isFree = module == space || (!ownNames.Contains(name) && (_imported.TryAdd(name, module) || _imported[name] == module));
        if (isFree && !MemberNames.Contains(name))
        {
            return name;
        }

        return $"{_aliases.GetValueOrDefault(module) ?? (_aliases[module] = $"_m{_aliases.Count}")}.{name}";
    }

    /// <summary>A name for a class that only the stubs have.</summary>
    public string TakeName(string wanted)
    {
        while (!ownNames.Add(wanted))
        {
            wanted += "_";
        }

        return wanted;
    }

    public string TypeVariable(string marked)
    {
        string plain = marked[1..];
        (string suffix, string options) = marked[0] == StubType.OfMethod ? ("_", "")
            : Variances.Contains("out " + plain) ? ("_co", ", covariant=True")
            : Variances.Contains("in " + plain) ? ("_contra", ", contravariant=True")
            : ("", "");
        string stem = !PythonNames.IsIdentifier(plain) ? $"T{Hashes.Stable(plain)}" : plain.StartsWith('T') ? plain : "T" + plain;
        string name = $"_{stem}{suffix}";
        _typeVariables.TryAdd(name, options);
        return name;
    }

    /// <summary>The imports and type variables of all that has been written.</summary>
    public string Header()
    {
        MemberNames = [];
        string Declare(string name, string options) => $"{name} = {Typing("TypeVar")}(\"{name}\"{options})\n";
        string[] variables = [.. _typeVariables.Select(each => Declare(each.Key, each.Value)).Order(StringComparer.Ordinal)];
        IEnumerable<string> modules = _aliases.Select(alias => $"import {alias.Key} as {alias.Value}\n");
        IEnumerable<string> names = _imported.Where(each => each.Value != "builtins").GroupBy(each => each.Value, each => each.Key)
            .Select(module => $"from {module.Key} import {string.Join(", ", module.Order(StringComparer.Ordinal))}\n");
        return string.Concat([.. modules, .. names.Order(StringComparer.Ordinal), .. variables]);
    }
}
