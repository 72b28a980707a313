using System.Reflection;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Loading;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>What can be imported. The framework's files are read only where a quick look finds nothing.</summary>
internal static class Namespaces
{
    private const int MostTypeParameters = 17;

    private static readonly string[] OfFramework = ["System", "Microsoft"];

    /// <summary>Namespaces of the core library, which no assembly is named after.</summary>
    private static readonly string[] Common = ["System.Collections.Generic", "System.Text", "System.Collections.ObjectModel"];

    public static bool Exists(string space)
    {
        bool Defines(AssemblyIndex index) => index.Types.Keys.Any(known => IsWithin(known, space));
        if (Array.Exists(Modules.All, module => module.Reach.Any(Defines)))
        {
            return true;
        }

        bool isLikely = Array.IndexOf(OfFramework, space) >= 0 || Array.IndexOf(Common, space) >= 0;
        return IsOfFramework(space) && (isLikely || (Framework.Has(space) && IsShort(space)) || All().Any(each => Defines(each.Index)));
    }

    /// <summary><c>Task</c> is the type of that name with the fewest type parameters, and <c>Task_1</c> the one with one.</summary>
    public static Type? FindType(string space, string name)
    {
        var spellings = new List<string> { AssemblyIndex.Join(space, PythonNames.ToDotnet(name)) };
        int underscore = name.LastIndexOf('_');
        if (underscore > 0 && int.TryParse(name.AsSpan(underscore + 1), out int arity))
        {
            spellings.Add(AssemblyIndex.Join(space, $"{name[..underscore]}`{arity}"));
        }

        for (int count = 1; count <= MostTypeParameters; count++)
        {
            spellings.Add($"{spellings[0]}`{count}");
        }

        return TypeCatalog.Find(spellings);
    }

    /// <summary>Its types, and the namespaces just below it.</summary>
    public static IEnumerable<string> NamesIn(string space, bool withNamespaces)
    {
        AssemblyIndex[] indexes = [.. TypeCatalog.InScope(null).Select(each => each.Index)];
        IEnumerable<string> withArities = indexes.SelectMany(index => index.Types.GetValueOrDefault(space, []));
        IEnumerable<string> types = withArities.Select(name => name.Split('`')[0]);
        IEnumerable<string> below = indexes.SelectMany(index => index.Types.Keys).Where(known => known != space && IsWithin(known, space));
        IEnumerable<string> children = below.Select(known => known[space.Length..].TrimStart('.').Split('.')[0]);
        return types.Concat(withNamespaces ? children : []).Select(PythonNames.Of).Distinct().Order(StringComparer.Ordinal);
    }

    /// <summary>A nested type has the type arguments of the one around it, unless it has more of its own.</summary>
    public static Type? FindNested(Type outer, string name, bool isForSubclass)
    {
        bool IsOpen(Type nested) => nested.IsNestedPublic || (isForSubclass && (nested.IsNestedFamily || nested.IsNestedFamORAssem));
        IEnumerable<Type> NestedIn(Type owner) => owner.GetNestedTypes(BindingFlags.Public | BindingFlags.NonPublic).Where(IsOpen);
        IEnumerable<(Type Owner, Type Nested)> all =
            outer.AndSupertypes().SelectMany(owner => NestedIn(owner).Select(nested => (owner, nested)));
        (Type? owner, Type? found) = all
            .Where(each => CSharpNames.SimpleName(each.Nested) == name || each.Nested.Name.Replace('`', '_') == name)
            .OrderBy(each => each.Nested.Name.Length)
            .FirstOrDefault();
        int count = found?.GetGenericArguments().Length ?? 0;
        bool needsOnlyOuters = count > 0 && count == owner?.GenericTypeArguments.Length;
        return needsOnlyOuters && owner is not null ? found?.MakeGenericType(owner.GenericTypeArguments) : found;
    }

    /// <summary><c>Name[A, B]</c>: the type of that name with as many type parameters.</summary>
    public static Type WithArguments(Type named, Type[] arguments)
    {
        if (named == typeof(Array) && arguments.Length == 1)
        {
            return arguments[0].MakeArrayType();
        }

        string plain = CSharpNames.SimpleName(named);
        int inherited = named.DeclaringType?.GetGenericArguments().Length ?? 0;
        string name = $"{plain}`{arguments.Length - inherited}";
        string full = named.DeclaringType is { } outer ? $"{outer.FullName}+{name}" : AssemblyIndex.Join(named.Namespace ?? "", name);
        Type? definition = named.IsGenericTypeDefinition && named.GetGenericArguments().Length == arguments.Length ? named
            : named.IsConstructedGenericType ? null
            : TypeCatalog.TypeIn(named.Assembly, full) ?? TypeCatalog.Find([full]);
        try
        {
            return definition?.MakeGenericType(arguments)
                ?? throw new CallException($"{CSharpNames.Of(named)} has no form with {arguments.Length} type arguments");
        }
        catch (ArgumentException error)
        {
            throw new CallException($"{CSharpNames.Of(definition ?? named)}: {error.Message}", error);
        }
    }

    private static IEnumerable<Listing> All() => TypeCatalog.InScope(null).Concat(TypeCatalog.Nearby(null));

    /// <summary>Longer names of assemblies, such as System.IO.FileSystem, are often no namespace.</summary>
    private static bool IsShort(string space) =>
        space.Count('.') == 1 ? space is not ("System.Console" or "System.Memory" or "System.AppContext" or "System.ValueTuple")
        : space is "System.Threading.Tasks" or "System.Text.Json" or "System.Net.Http";

    private static bool IsOfFramework(string space) => Array.Exists(OfFramework, root => IsWithin(space, root));

    private static bool IsWithin(string inner, string outer) =>
        outer.Length == 0 || inner == outer || inner.StartsWith(outer + '.', StringComparison.Ordinal);
}
