using System.Reflection;
using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>The Python class of a .NET type. Its class is held for ever.</summary>
internal sealed class PythonClass(Type type, nint pointer)
{
    public Type Type => type;

    public nint Pointer => pointer;

    /// <summary>Whether an object of it needs nothing but a wrapper.</summary>
    public bool IsPlain { get; } = Py.TypeOf(pointer) == Wrappers.PlainMetaclass && type != typeof(object) && type != typeof(string);

    public ConstructorSite Constructor => field ??= new ConstructorSite(type);
}

/// <summary>Makes each class at its first use. Python's lock guards the tables.</summary>
internal static class ClassTable
{
    private static readonly Dictionary<Type, PythonClass> ByType = new(ReferenceEqualityComparer.Instance);
    private static readonly Dictionary<nint, PythonClass> ByPointer = [];

    public static PythonClass? Find(nint pointer) => ByPointer.GetValueOrDefault(pointer);

    public static PythonClass? Known(Type type) => ByType.TryGetValue(type, out PythonClass? known) ? known : null;

    public static PythonClass For(Type type) => Known(type) ?? Build(type);

    /// <summary>Building runs Python, so another thread may have come first.</summary>
    public static PythonClass Add(Type type, nint pointer)
    {
        if (Known(type) is not { } added)
        {
            ByType[type] = added = new PythonClass(type, Py.NewReference(pointer));
            ByPointer.TryAdd(pointer, added);
        }

        return added;
    }

    private static PythonClass Build(Type type)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (type.IsEnum && !type.ContainsGenericParameters)
        {
            return BuildEnum(type);
        }

        // A class that is not public shows as the nearest that is, with what its interfaces add to that.
        Type shown = type.IsArray || type.IsAnonymous ? type : type.NearestVisible;
        string protocols = Protocols.Of(type);
        if (shown != type && protocols == Protocols.Of(shown))
        {
            return Add(type, For(shown).Pointer);
        }

        Type? parent = shown != type ? shown : type.IsGenericTypeDefinition ? typeof(object) : type.BaseType?.NearestVisible;
        Borrowed? @base = parent is null ? null : new Borrowed(For(parent).Pointer);
        var members = new HandedOver(ClassMembers.Of(type, isHidden: shown != type));
        using Owned built = Package.Call("_classes.build", NameOf(shown), shown.Namespace, @base, members, protocols);
        Wrappers.ExceptionBase = type == typeof(Exception) ? Package.Find("_errors.Error") : Wrappers.ExceptionBase;
        return Add(type, built);
    }

    private static PythonClass BuildEnum(Type type)
    {
        FieldInfo[] fields = type.GetFields(BindingFlags.Public | BindingFlags.Static);
        object?[] members = [.. fields.Select(Pair)];
        bool isFlags = type.IsDefined(typeof(FlagsAttribute), inherit: false);
        int bits = 8 * RuntimeHelpers.SizeOf(type.TypeHandle);
        bool isSigned = Numbers.Holds(type, Numbers.RangeOf(-1L));
        using Owned built = Package.Call("_enums.build", NameOf(type), type.Namespace, new HostList(members), isFlags, bits, isSigned);
        return Add(type, built);
    }

    private static HostList Pair(FieldInfo member) =>
        new(new object?[] { PythonNames.Of(member.Name), member.GetValue(null) is Enum value ? PythonWriter.NumberOf(value) : 0 });

    /// <summary>
    /// As it is written in Python: <c>Dictionary[String, Int32].KeyCollection</c> is <c>KeyCollection[String, Int32]</c>.
    /// </summary>
    private static string NameOf(Type type) => type switch
    {
        { IsArray: true } => $"Array[{NameOf(type.Element)}{new string(',', type.GetArrayRank() - 1)}]",
        { IsConstructedGenericType: true } =>
            $"{CSharpNames.SimpleName(type)}[{string.Join(", ", type.GenericTypeArguments.Select(NameOf))}]",
        _ => CSharpNames.SimpleName(type),
    };
}
