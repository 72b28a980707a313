using System.Reflection;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Members;

/// <summary>Finds the members that a name may mean (ECMA-334 12.5), as C# would for a variable of the object's own type.</summary>
internal sealed class MemberLookup(MemberRequest request)
{
    private Type Type => request.Type;

    private BindingFlags Flags => BindingFlags.Public | (request.IsFromSubclass ? BindingFlags.NonPublic : 0)
        | (request.IsStatic ? BindingFlags.Static | BindingFlags.FlattenHierarchy : BindingFlags.Instance);

    private MemberTypes Kinds => request.Access is Access.Get or Access.Set ? MemberTypes.Field | MemberTypes.Property : MemberTypes.Method;

    /// <summary>An array has no indexer, but methods that do the same.</summary>
    private string MetadataName => request.Name switch
    {
        "get_Item" => Type.IsArray ? "Get" : $"get_{IndexerOf(Type)}",
        "set_Item" => Type.IsArray ? "Set" : $"set_{IndexerOf(Type)}",
        var name => name,
    };

    /// <summary>Most are named Item, but that of a <c>StringBuilder</c> is Chars.</summary>
    public static string IndexerOf(Type type) =>
        type.GetMember("get_Item").Length > 0 ? "Item" : type.GetCustomAttribute<DefaultMemberAttribute>()?.MemberName ?? "Item";

    public static bool IsProtected(MemberInfo? member) =>
        member is MethodBase { IsFamily: true } or MethodBase { IsFamilyOrAssembly: true }
            or FieldInfo { IsFamily: true } or FieldInfo { IsFamilyOrAssembly: true };

    /// <summary>The type's own members of that name, before it is known whether they can be used as asked.</summary>
    public MemberInfo[] Declared() => request.Access == Access.Construct
        ? Array.FindAll(Type.GetConstructors(BindingFlags.Instance | (Flags & ~BindingFlags.Static)), IsOpen)
        : Named(MetadataName);

    /// <summary>Every member of the kind that was asked for.</summary>
    public MemberInfo[] All() => request.Access == Access.Construct ? [] : Named(null);

    public List<Callee> Own()
    {
        MemberInfo[] members = Declared();
        if (request.Access is Access.Get or Access.Set)
        {
            // A property or field hides all that its base types have by that name.
            members = Array.FindAll(members, member => !Array.Exists(members, other => IsNearer(other, member)));
        }

        List<Callee> callees = [.. members.Select(CalleeOf).OfType<Callee>()];
        if (request.Access == Access.Construct && Type.IsValueType && !callees.Exists(callee => callee.Parameters.Length == 0))
        {
            callees.Add(new Callee(CalleeKind.DefaultValue, Type));
        }

        return callees;
    }

    /// <summary>Each takes the object before the arguments.</summary>
    public List<Callee> Extensions()
    {
        string? name = request.Access switch
        {
            _ when request.IsStatic => null,
            Access.Call => request.Name,
            Access.Get or Access.Set when Declared().Length == 0 => AccessorPrefix + request.Name,
            _ => null,
        };
        return name is null ? [] : [.. ExtensionMethods.Named(name, Type, request.Scope).Select(CalleeOf).OfType<Callee>()];
    }

    /// <summary>An override may replace one accessor and leave the other to its base class.</summary>
    public MethodInfo? AccessorOf(PropertyInfo property)
    {
        MethodInfo? own = request.Access == Access.Set ? property.SetMethod : property.GetMethod;
        bool overrides = property.GetAccessors(nonPublic: true) is [var other, ..] && other.GetBaseDefinition() != other;
        MethodInfo? accessor = own is null && overrides
            ? property.DeclaringType?.BaseType?.GetMethods(Flags).FirstOrDefault(method => method.Name == AccessorPrefix + property.Name)
            : own;
        return accessor is not null && IsOpen(accessor) ? accessor : null;
    }

    private string AccessorPrefix => request.Access == Access.Set ? "set_" : "get_";

    private static bool IsNearer(MemberInfo one, MemberInfo other) =>
        one.DeclaringType != other.DeclaringType && one.DeclaringType?.IsAssignableTo(other.DeclaringType) == true;

    private static bool IsUntyped(Type? @interface) => @interface is { IsGenericType: false, Namespace: "System" or "System.Collections" };

    private bool IsOpen(MemberInfo member) => member switch
    {
        PropertyInfo property => Array.Exists(property.GetAccessors(nonPublic: true), IsOpen),
        MethodBase { IsPublic: true } or FieldInfo { IsPublic: true } => true,
        _ => request.IsFromSubclass && IsProtected(member),
    };

    /// <summary>Interfaces count where C# would need them: for a class that is not public, or an explicit implementation.</summary>
    private MemberInfo[] Named(string? name)
    {
        // To GetMember, a star at the end is a wildcard.
        MemberInfo[] Of(Type owner) =>
            Array.FindAll(owner.GetMember(name ?? "*", Kinds, Flags), member => (name is null || member.Name == name) && IsOpen(member));

        MemberInfo[] own = Of(request.IsStatic || Type.IsArray || Type.IsInterface || Type.IsAnonymous ? Type : Type.NearestVisible);
        if (request.IsStatic || (own.Length > 0 && Type is { IsVisible: true, IsInterface: false } && name is not null))
        {
            return own;
        }

        MemberInfo[] ofInterfaces = [.. Type.GetInterfaces().Where(each => each.IsVisible).SelectMany(Of)];

        // IList.Contains(object) would take what IList<T>.Contains needs converted, and find nothing.
        bool hasTyped = name is not null && (own.Length > 0 || Array.Exists(ofInterfaces, member => !IsUntyped(member.DeclaringType)));
        MemberInfo[] ofObject = Type.IsInterface ? Of(typeof(object)) : [];
        return [.. own, .. ofInterfaces.Where(member => !hasTyped || !IsUntyped(member.DeclaringType)), .. ofObject];
    }

    private Callee? CalleeOf(MemberInfo member)
    {
        try
        {
            return member switch
            {
                ConstructorInfo => new Callee(request.IsBaseCall ? CalleeKind.BaseConstructor : CalleeKind.Constructor, member),
                MethodInfo method => new Callee(CalleeKind.Method, method) { IsBaseCall = request.IsBaseCall },
                PropertyInfo property when property.GetIndexParameters().Length == 0 && AccessorOf(property) is { } accessor =>
                    CalleeOf(accessor),
                FieldInfo field when request.Access == Access.Get => new Callee(CalleeKind.FieldGetter, field),
                FieldInfo { IsInitOnly: false, IsLiteral: false } field => new Callee(CalleeKind.FieldSetter, field),
                _ => null,
            };
        }
        catch (Exception error) when (error is IOException or TypeLoadException)
        {
            // An overload that needs a missing assembly is not the one that was meant.
            return null;
        }
    }
}
