using System.Reflection;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Members;
using Module = MetaFFI.Runtime.Dotnet.Loading.Module;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>The class that an entity path names, or the assembly whose globals it means.</summary>
internal sealed class MemberSource
{
    private const string Globals = "<Module>";
    private const BindingFlags Public = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;
    private const MemberTypes Kinds = MemberTypes.Method | MemberTypes.Constructor | MemberTypes.Field | MemberTypes.Property;

    private readonly EntityPath _path;

    public MemberSource(Module module, EntityPath path)
    {
        _path = path;
        Assembly? named = path.Assembly is null ? null : module.Require(path.Assembly);
        if (path.Class == Globals)
        {
            Assembly = named ?? module.OwnAssemblies.FirstOrDefault() ?? throw path.Error("the module has no assembly of its own");
            return;
        }

        Class = named is null ? Search(module) : FindIn(named) ?? Search(module);
        Assembly = Class.Assembly;
    }

    public Assembly Assembly { get; }

    /// <summary>Null for globals.</summary>
    public Type? Class { get; }

    /// <summary>Where the member may be, nearest first. A constructor is not inherited, nor a class's member from its interface.</summary>
    public List<Type?> Owners()
    {
        if (Class is null || _path.Callable == ".ctor")
        {
            return [Class];
        }

        var owners = new List<Type?>();
        for (Type? each = Class; each is not null; each = each.BaseType)
        {
            owners.Add(each);
        }

        owners.AddRange(Class.IsInterface ? Class.GetInterfaces() : []);
        return owners;
    }

    /// <summary>With no name, all of them.</summary>
    public MemberInfo[] Declared(Type? owner, string? name)
    {
        // To GetMember, a star at the end is a wildcard.
        MemberInfo[] members = owner is null
            ? [.. Assembly.ManifestModule.GetMethods(), .. Assembly.ManifestModule.GetFields()]
            : owner.GetMember(name ?? "*", Kinds, Public);
        return Array.FindAll(members, member => member.Name != ".cctor" && (name is null || member.Name == name));
    }

    /// <summary>It follows a forwarder. A class that is there and cannot be loaded is an error that says why.</summary>
    private Type? FindIn(Assembly assembly)
    {
        try
        {
            return assembly.GetType(_path.Class, throwOnError: true) is { IsVisible: true } type ? type : null;
        }
        catch (Exception error)
            when (error is ArgumentException || (error is TypeLoadException { TypeName: var missing } && missing == _path.Class))
        {
            return null;
        }
    }

    private Type Search(Module module)
    {
        try
        {
            TypeNames.CheckLength(_path.Class);
            bool isPlain = !_path.Class.AsSpan().ContainsAny("<[,&*");
            Type? found = isPlain ? module.OwnAssemblies.Select(FindIn).FirstOrDefault(type => type is not null) : null;
            found ??= TypeNames.Parse(_path.Class, module);
            return _path.Assembly is null || found.IsConstructedGenericType || found.FullName != _path.Class
                ? found
                : throw new CallException($"{_path.Assembly} has no public class {_path.Class}; {found.Assembly.GetName().Name} has one");
        }
        catch (CallException error)
        {
            throw _path.Error(error.Message, error.InnerException);
        }
    }
}
