using System.Reflection;
using System.Reflection.Metadata;

namespace MetaFFI.Runtime.Dotnet.Loading;

/// <summary>The names that an assembly offers, read without loading it.</summary>
internal sealed class AssemblyIndex
{
    private const string Extension = "ExtensionAttribute";

    public string Name { get; private set; } = "";

    public List<string> References { get; } = [];

    /// <summary>Its outermost public types, by namespace, as in <c>List`1</c>.</summary>
    public Dictionary<string, List<string>> Types { get; } = [];

    /// <summary>By the name of an extension method, or of an extension property's accessor, the classes that have one.</summary>
    public Dictionary<string, List<string>> Extensions { get; } = [];

    public IEnumerable<string> FullNames => Types.SelectMany(space => space.Value.Select(name => Join(space.Key, name)));

    /// <summary>Empty for a file that is no assembly.</summary>
    public static AssemblyIndex Read(string path) => MetadataFile.Read(path, (_, reader) => Read(reader)) ?? new AssemblyIndex();

    public static string Join(string space, string name) => space.Length == 0 ? name : $"{space}.{name}";

    public bool Defines(string fullName)
    {
        int dot = fullName.LastIndexOf('.');
        return Types.TryGetValue(fullName[..Math.Max(dot, 0)], out List<string>? names) && names.Contains(fullName[(dot + 1)..]);
    }

    private static AssemblyIndex Read(MetadataReader reader)
    {
        var index = new AssemblyIndex { Name = reader.GetString(reader.GetAssemblyDefinition().Name) };
        foreach (AssemblyReferenceHandle reference in reader.AssemblyReferences)
        {
            index.References.Add(reader.GetString(reader.GetAssemblyReference(reference).Name));
        }

        foreach (TypeDefinitionHandle handle in reader.TypeDefinitions)
        {
            TypeDefinition type = reader.GetTypeDefinition(handle);
            if ((type.Attributes & TypeAttributes.VisibilityMask) == TypeAttributes.Public)
            {
                index.Add(reader, type);
            }
        }

        return index;
    }

    private static void Note(Dictionary<string, List<string>> lists, string key, string value)
    {
        if (!lists.TryGetValue(key, out List<string>? list))
        {
            lists[key] = list = [];
        }

        if (list.Count == 0 || list[^1] != value)
        {
            list.Add(value);
        }
    }

    private void Add(MetadataReader reader, TypeDefinition type)
    {
        (string space, string name) = (reader.GetString(type.Namespace), reader.GetString(type.Name));
        Note(Types, space, name);
        if ((type.Attributes & TypeAttributes.Sealed) == 0 || reader.FindAttribute(type.GetCustomAttributes(), Extension) is null)
        {
            return;
        }

        string fullName = Join(space, name);
        foreach (MethodDefinitionHandle handle in type.GetMethods())
        {
            MethodDefinition method = reader.GetMethodDefinition(handle);
            if ((method.Attributes & MethodAttributes.MemberAccessMask) == MethodAttributes.Public)
            {
                Note(Extensions, reader.GetString(method.Name), fullName);
            }
        }
    }
}
