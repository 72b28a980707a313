using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.Loader;

namespace MetaFFI.Idl.Dotnet.Tests.Judges;

/// <summary>What a .NET runtime plugin would do with an entity path, written from docs/entity-paths.md with reflection alone.</summary>
public sealed class PathBinder(string? assemblyPath = null)
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private static readonly ConcurrentDictionary<string, Lazy<Assembly>> Loaded = new();

    private readonly Assembly? _own = assemblyPath is null || assemblyPath.StartsWith(Places.Framework, StringComparison.Ordinal)
        ? null
        : Loaded.GetOrAdd(assemblyPath, path => new(() => new AssemblyLoadContext(path).LoadFromAssemblyPath(path))).Value;

    private readonly Dictionary<(string, string), ILookup<string, MethodBase>> _methods = [];

    /// <summary>Every member that the path fits. The type itself stands for a releaser and for a struct's implicit constructor.</summary>
    public IReadOnlyList<MemberInfo> Bind(string serializedPath)
    {
        Dictionary<string, string> path = serializedPath.Split(',').Select(pair => pair.Split('='))
            .ToDictionary(pair => pair.Length == 2 ? pair[0] : throw new FormatException(serializedPath), pair => Uri.UnescapeDataString(pair[1]));
        Assembly assembly = _own?.GetName().Name == path["assembly"] ? _own : LoadInstalled(path["assembly"]);
        Type? type = path["class"] == "<Module>" ? null : assembly.GetType(path["class"], throwOnError: true);
        string? signature = path.GetValueOrDefault("signature")?.Replace(';', ',');
        bool isStatic = !path.ContainsKey("instance_required");
        if (path.TryGetValue("field", out string? fieldName))
        {
            return [.. (type?.GetFields(Declared) ?? assembly.ManifestModule.GetFields()).Where(field => field.Name == fieldName && field.IsStatic == isStatic
                && (signature is null || signature == "~" + ReflectedSignature.Long(field.GetModifiedFieldType()))
                && (path.ContainsKey("getter") || !(field.IsLiteral || field.IsInitOnly)))];
        }

        if (path.TryGetValue("property", out string? propertyName))
        {
            return [.. type!.GetProperties(Declared).Where(property => property.Name == propertyName && property.GetIndexParameters().Length == 0)
                .Select(property => path.ContainsKey("getter") ? property.GetGetMethod() : property.GetSetMethod()).OfType<MethodInfo>().Where(accessor => accessor.IsStatic == isStatic)];
        }

        if (!path.TryGetValue("callable", out string? name))
        {
            return [type!];
        }

        MethodBase[] found = Select([.. MethodsOf(assembly, type, path["class"])[name]], signature!);
        return found.Length == 0 && (name, signature) is (".ctor", "()") && type!.IsValueType
            ? [type]
            : [.. found.Where(method => (method.IsStatic || method.IsConstructor) == isStatic)];
    }

    /// <summary>Some facades of the base framework forward to the other frameworks, which the tests do not run on.</summary>
    private static Assembly LoadInstalled(string name)
    {
        try
        {
            return Assembly.Load(name);
        }
        catch (FileNotFoundException)
        {
            return Assembly.LoadFrom(Directory.GetFiles(Path.Join(Places.DotnetRoot, "shared"), name + ".dll", SearchOption.AllDirectories).Max()!);
        }
    }

    private static MethodBase[] Select(MethodBase[] overloads, string signature)
    {
        if (Array.FindAll(overloads, method => ReflectedSignature.Short(method) == signature) is { Length: 1 } unique)
        {
            return unique;
        }

        string[] parts = signature.Split('#');
        MethodBase[] alike = [.. overloads.Where(method => ReflectedSignature.Long(method) == parts[0]).OrderBy(method => method.MetadataToken)];
        return parts is [_, var number] ? [alike[int.Parse(number, null) - 1]] : alike;
    }

    private ILookup<string, MethodBase> MethodsOf(Assembly assembly, Type? type, string className)
    {
        (string, string) key = (assembly.FullName!, className);
        return _methods.GetValueOrDefault(key) ?? (_methods[key] =
            (type is null ? assembly.ManifestModule.GetMethods() : type.GetMethods(Declared).Concat<MethodBase>(type.GetConstructors(Declared))).ToLookup(method => method.Name));
    }
}
