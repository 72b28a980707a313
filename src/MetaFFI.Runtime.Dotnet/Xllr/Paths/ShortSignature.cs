using System.Reflection;
using System.Text;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>The short form of an entity path's signature, from reflection. It finds nearly every method without reading metadata.</summary>
internal static class ShortSignature
{
    public static string Of(MethodBase method)
    {
        var text = new StringBuilder();
        if (method.IsGenericMethod)
        {
            text.Append("``").Append(method.GetGenericArguments().Length);
        }

        text.Append('(');
        foreach (ParameterInfo parameter in method.GetParameters())
        {
            Append(text.Append(parameter.Position == 0 ? "" : ","), parameter.ParameterType);
        }

        text.Append(')');
        if (method is MethodInfo { IsSpecialName: true, Name: "op_Implicit" or "op_Explicit" or "op_CheckedExplicit" } conversion)
        {
            Append(text.Append('~'), conversion.ReturnType);
        }

        return text.ToString();
    }

    private static void Append(StringBuilder text, Type type)
    {
        if (type.IsGenericParameter)
        {
            text.Append(type.IsGenericMethodParameter ? "``" : "`").Append(type.GenericParameterPosition);
        }
        else if (type.HasElementType)
        {
            Append(text, type.Element);
            text.Append(type.IsByRef ? "@" : type.IsPointer ? "*" : type.IsSZArray ? "[]" : BoundsOf(type.GetArrayRank()));
        }
        else if (!type.IsFunctionPointer)
        {
            AppendNamed(text, type, type.GetGenericArguments());
        }
    }

    private static string BoundsOf(int rank) => $"[{string.Join(',', Enumerable.Repeat("0:", rank))}]";

    private static void AppendNamed(StringBuilder text, Type type, ReadOnlySpan<Type> arguments)
    {
        int inherited = Math.Min(arguments.Length, type.DeclaringType?.GetGenericArguments().Length ?? 0);
        if (type.DeclaringType is { } outer)
        {
            AppendNamed(text, outer, arguments[..inherited]);
            text.Append('.');
        }
        else if (type.Namespace is { } prefix)
        {
            text.Append(prefix).Append('.');
        }

        text.Append(CSharpNames.SimpleName(type));
        for (int i = inherited; i < arguments.Length; i++)
        {
            Append(text.Append(i == inherited ? '{' : ','), arguments[i]);
        }

        text.Append(arguments.Length > inherited ? "}" : "");
    }
}
