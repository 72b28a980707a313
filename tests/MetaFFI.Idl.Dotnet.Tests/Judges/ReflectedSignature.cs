using System.Reflection;

namespace MetaFFI.Idl.Dotnet.Tests.Judges;

/// <summary>The two forms of <c>signature</c>, from reflection.</summary>
public static class ReflectedSignature
{
    public static string Short(MethodBase method)
    {
        IEnumerable<string> parameters = method.GetParameters().Select(parameter => Spell(parameter.ParameterType, isLong: false));
        return $"{Arity(method)}({string.Join(',', method.CallingConvention.HasFlag(CallingConventions.VarArgs) ? parameters.Append("") : parameters)})"
            + (method is MethodInfo { IsSpecialName: true, Name: "op_Implicit" or "op_Explicit" or "op_CheckedExplicit" } conversion ? "~" + Spell(conversion.ReturnType, isLong: false) : "");
    }

    public static string Long(MethodBase method) => $"{Arity(method)}({string.Join(',', method.GetParameters().Select(parameter => Long(parameter.GetModifiedParameterType())))})~"
        + (method is MethodInfo function ? Long(function.ReturnParameter.GetModifiedParameterType()) : "System.Void");

    public static string Long(Type modified) => Spell(modified, isLong: true)
        + string.Concat(modified.GetRequiredCustomModifiers().Select(modifier => "|" + modifier.FullName))
        + string.Concat(modified.GetOptionalCustomModifiers().Select(modifier => "!" + modifier.FullName));

    private static string Arity(MethodBase method) => method.IsGenericMethod ? $"``{method.GetGenericArguments().Length}" : "";

    private static string Spell(Type type, bool isLong)
    {
        Type plain = type.UnderlyingSystemType;
        string Inner(Type inner) => isLong ? Long(inner) : Spell(inner, isLong);
        return plain switch
        {
            { IsByRef: true } => Inner(type.GetElementType()!) + "@",
            { IsPointer: true } => Inner(type.GetElementType()!) + "*",
            { IsSZArray: true } => Inner(type.GetElementType()!) + "[]",
            { IsArray: true } => $"{Inner(type.GetElementType()!)}[{string.Join(',', Enumerable.Repeat("0:", plain.GetArrayRank()))}]",
            { IsFunctionPointer: true } => isLong ? $"delegate*({string.Join(',', type.GetFunctionPointerParameterTypes().Select(Inner))}){{{Inner(type.GetFunctionPointerReturnType())}}}" : "",
            { IsGenericParameter: true } => (plain.IsGenericMethodParameter ? "``" : "`") + plain.GenericParameterPosition,
            _ => Named(plain, [.. plain.GetGenericArguments().Select(argument => Spell(argument, isLong: false))]),
        };
    }

    private static string Named(Type type, string[] arguments)
    {
        int inherited = type.DeclaringType?.GetGenericArguments().Length ?? 0;
        string prefix = type.DeclaringType is { } outer ? Named(outer, arguments[..inherited]) + "." : type.Namespace is null ? "" : type.Namespace + ".";
        return prefix + type.Name.Split('`')[0].Replace("\\", "", StringComparison.Ordinal) + (arguments.Length > inherited ? $"{{{string.Join(',', arguments[inherited..])}}}" : "");
    }
}
