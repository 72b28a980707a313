using System.Reflection;

namespace MetaFFI.Runtime.Dotnet.Signatures;

/// <summary>Spells types and members as C# does, for people to read.</summary>
internal static class CSharpNames
{
    public static readonly IReadOnlyDictionary<string, Type> Keywords = new Dictionary<string, Type>
    {
        ["bool"] = typeof(bool),
        ["char"] = typeof(char),
        ["sbyte"] = typeof(sbyte),
        ["byte"] = typeof(byte),
        ["short"] = typeof(short),
        ["ushort"] = typeof(ushort),
        ["int"] = typeof(int),
        ["uint"] = typeof(uint),
        ["long"] = typeof(long),
        ["ulong"] = typeof(ulong),
        ["nint"] = typeof(nint),
        ["nuint"] = typeof(nuint),
        ["float"] = typeof(float),
        ["double"] = typeof(double),
        ["decimal"] = typeof(decimal),
        ["string"] = typeof(string),
        ["object"] = typeof(object),
        ["void"] = typeof(void),
    };

    public static string Of(Type type) => type switch
    {
        { IsGenericParameter: true } => type.Name,
        { IsByRef: true } => "ref " + Of(type.Element),
        { IsPointer: true } => Of(type.Element) + "*",
        { IsArray: true } => OfArray(type, ""),
        { IsFunctionPointer: true } => "delegate*",
        _ when Nullable.GetUnderlyingType(type) is { } value => Of(value) + "?",
        _ => Keywords.FirstOrDefault(keyword => keyword.Value == type).Key ?? OfNamed(type, type.GetGenericArguments()),
    };

    public static string Of(MemberInfo member)
    {
        string owner = member.DeclaringType is { } type ? Of(type) : "<Module>";
        if (member is not MethodBase method)
        {
            return $"{owner}.{member.Name}";
        }

        string name = method.IsConstructor ? $"new {owner}" : $"{owner}.{method.Name}";
        string typeArguments = method.IsGenericMethod ? OfArguments(method.GetGenericArguments()) : "";
        return $"{name}{typeArguments}({string.Join(", ", method.GetParameters().Select(Of))})";
    }

    /// <summary>With the type that it gives.</summary>
    public static string WithResult(MemberInfo member) => member switch
    {
        MethodInfo method => $"{Of(method.ReturnType)} {Of(member)}",
        PropertyInfo property => $"{Of(property.PropertyType)} {Of(member)}",
        FieldInfo field => $"{Of(field.FieldType)} {Of(member)}",
        _ => Of(member),
    };

    /// <summary>Without the <c>`1</c> of a generic type.</summary>
    public static string SimpleName(Type type) =>
        type.IsGenericType && type.Name.LastIndexOf('`') is var tick and > 0 ? type.Name[..tick] : type.Name;

    private static string Of(ParameterInfo parameter)
    {
        var value = CallValue.Of(parameter);
        string modifier = value.Passing switch
        {
            Passing.In => "in ",
            Passing.Out => "out ",
            Passing.Ref => "ref ",
            _ => value.IsParams ? "params " : "",
        };
        string declaration = $"{modifier}{Of(value.Type)} {value.Name}";
        return value.IsOptional ? $"[{declaration}]" : declaration;
    }

    private static string OfArray(Type type, string brackets) =>
        type.IsArray ? OfArray(type.Element, $"{brackets}[{new string(',', type.GetArrayRank() - 1)}]") : Of(type) + brackets;

    private static string OfNamed(Type type, Type[] arguments)
    {
        int inherited = Math.Min(arguments.Length, type.DeclaringType?.GetGenericArguments().Length ?? 0);
        string? prefix = type.DeclaringType is { } outer ? OfNamed(outer, arguments[..inherited]) : type.Namespace;
        return (prefix is null ? "" : prefix + ".") + SimpleName(type) + OfArguments(arguments[inherited..]);
    }

    private static string OfArguments(Type[] arguments) => arguments.Length == 0 ? "" : $"<{string.Join(", ", arguments.Select(Of))}>";
}
