using System.Reflection;
using MetaFFI.Runtime.Dotnet.Binding;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Signatures;
using MetaFFI.Runtime.Dotnet.Values;

namespace MetaFFI.Runtime.Dotnet.Dynamic;

internal enum Access : byte
{
    Construct,
    Call,
    CallStatic,
    Get,
    GetStatic,
    Set,
    SetStatic,
}

/// <summary>Finds the member that a name and some arguments mean, as C# would for a variable of the object's own type.</summary>
internal sealed class MemberLookup(Access access, Type type, string name, Type[] typeArguments)
{
    private const int MostListed = 20;

    private bool IsStatic => access is Access.CallStatic or Access.GetStatic or Access.SetStatic;

    private bool IsSetting => access is Access.Set or Access.SetStatic;

    /// <summary>An array has no indexer, but methods that do the same.</summary>
    private string MetadataName => type.IsArray ? name switch { "get_Item" => "Get", "set_Item" => "Set", _ => name } : name;

    private BindingFlags Flags => BindingFlags.Public
        | (IsStatic ? BindingFlags.Static | BindingFlags.FlattenHierarchy : BindingFlags.Instance);

    /// <summary>An extension method is static, and takes the target before the arguments.</summary>
    public Candidate Resolve(object? target, object?[] arguments)
    {
        MemberInfo[] members = access == Access.Construct ? type.GetConstructors() : MembersNamed(MetadataName);
        if (Choose(members, arguments) is { } chosen)
        {
            return chosen;
        }

        MethodInfo[] extensions = [];
        for (int reach = 0; access == Access.Call && reach < 2; reach++)
        {
            extensions = [.. ExtensionMethods.Named(name, withDependencies: reach > 0)];
            if (Choose(extensions, [target, .. arguments]) is { } extension)
            {
                return extension;
            }
        }

        throw Refusal([.. members, .. extensions.Where(method => CouldExtend(method, target))], arguments);
    }

    private static bool CouldExtend(MethodInfo method, object? target) =>
        method.GetParameters()[0].ParameterType is var receiver
        && (receiver.ContainsGenericParameters || Conversions.FindStandard(target, receiver) is not null);

    private static string Lines(IEnumerable<MemberInfo> members) =>
        string.Concat(members.Select(CSharpNames.Of).Distinct().Take(MostListed).Select(line => "\n  " + line));

    /// <summary>Interfaces count where C# would need them: for a class that is not public, or an explicit implementation.</summary>
    private MemberInfo[] MembersNamed(string wanted)
    {
        MemberTypes kinds = access is Access.Call or Access.CallStatic ? MemberTypes.Method : MemberTypes.Field | MemberTypes.Property;
        MemberInfo[] Of(Type owner) =>
            Array.FindAll(owner.GetMember(wanted, kinds, Flags), member => wanted == "*" || member.Name == wanted);

        MemberInfo[] own = Of(type.AndSupertypes().First(each => each.IsVisible));
        bool isEnough = (own.Length > 0 && type.IsVisible && wanted != "*") || IsStatic;
        return isEnough ? own : [.. own, .. type.GetInterfaces().Where(each => each.IsVisible).SelectMany(Of)];
    }

    private Candidate? Choose(MemberInfo[] members, object?[] arguments)
    {
        Candidate[] applicable = [.. members.Select(member => CandidateFor(member, arguments)).OfType<Candidate>()];
        if (access == Access.Construct && type.IsValueType && arguments.Length == 0 && type.GetConstructor([]) is null)
        {
            return Candidate.For(new Callee(CalleeKind.DefaultValue, type), arguments);
        }

        Candidate[] best = Betterness.BestOf(applicable, arguments);
        return best.Length <= 1
            ? best.FirstOrDefault()
            : throw new CallException(
                $"{Subject}: the arguments ({Describe(arguments)}) fit these alike:{Lines(best.Select(each => each.Callee.Member))}");
    }

    private Candidate? CandidateFor(MemberInfo member, object?[] arguments)
    {
        try
        {
            return member switch
            {
                MethodBase method => Candidate.For(method, typeArguments, arguments),
                PropertyInfo property when property.GetIndexParameters().Length == 0 =>
                    AccessorOf(property) is { } accessor ? Candidate.For(accessor, [], arguments) : null,
                FieldInfo field when !IsSetting => Candidate.For(new Callee(CalleeKind.FieldGetter, field), arguments),
                FieldInfo { IsInitOnly: false, IsLiteral: false } field =>
                    Candidate.For(new Callee(CalleeKind.FieldSetter, field), arguments),
                _ => null,
            };
        }
        catch (Exception error) when (error is IOException or TypeLoadException)
        {
            // An overload that needs a missing assembly is not the one that was meant.
            return null;
        }
    }

    /// <summary>An override may replace one accessor and leave the other to its base class.</summary>
    private MethodInfo? AccessorOf(PropertyInfo property) =>
        (IsSetting ? property.GetSetMethod() : property.GetGetMethod())
        ?? property.DeclaringType?.BaseType?.GetMethods(Flags).FirstOrDefault(method =>
            method.IsVirtual && method.Name == (IsSetting ? "set_" : "get_") + property.Name);

    private string Subject => access == Access.Construct ? $"new {CSharpNames.Of(type)}" : $"{CSharpNames.Of(type)}.{name}";

    private static string Describe(object?[] arguments) => string.Join(", ", arguments.Select(Conversions.Describe));

    private CallException Refusal(MemberInfo[] members, object?[] arguments)
    {
        if (members.Length == 0)
        {
            MemberInfo[] all = access == Access.Construct ? [] : MembersNamed("*");
            IEnumerable<MemberInfo> nearest = Likeness.Nearest(name, all.Select(member => member.Name))
                .SelectMany(like => all.Where(member => member.Name == like));
            return new CallException($"{Subject}: there is no such public {Wanted}. The nearest are:{Lines(nearest)}");
        }

        if (access is Access.Get or Access.GetStatic || IsSetting)
        {
            return new CallException($"{Subject}: {ExplainValue(members[0], arguments)}");
        }

        IEnumerable<MemberInfo> byCount =
            members.OrderBy(member => Math.Abs(((MethodBase)member).GetParameters().Length - arguments.Length));
        string hint = typeArguments.Length == 0 && members.Any(member => member is MethodInfo { IsGenericMethod: true })
            ? $" Type arguments that cannot be inferred are given as {name}<T>."
            : "";
        return new CallException($"{Subject}: no overload takes ({Describe(arguments)}).{hint} The nearest are:{Lines(byCount)}");
    }

    private string Wanted => access switch
    {
        Access.Construct => "constructor",
        Access.Call => "method or extension method",
        Access.CallStatic => "static method",
        Access.GetStatic or Access.SetStatic => "static property or field",
        _ => "property or field",
    };

    private string ExplainValue(MemberInfo member, object?[] arguments) => member switch
    {
        PropertyInfo indexer when indexer.GetIndexParameters().Length > 0 => $"it is an indexer; call get_{name} or set_{name}",
        PropertyInfo property when AccessorOf(property) is null => $"it has no public {(IsSetting ? "setter" : "getter")}",
        FieldInfo { IsInitOnly: true } or FieldInfo { IsLiteral: true } when IsSetting => "it is read-only",
        _ when IsSetting =>
            Conversions.Refusal(arguments[0], (member as PropertyInfo)?.PropertyType ?? ((FieldInfo)member).FieldType).Message,
        _ => "its type cannot cross to the host, or its class needs type arguments",
    };
}
