using System.Reflection;
using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Loading;
using MetaFFI.Runtime.Dotnet.Signatures;
using Module = MetaFFI.Runtime.Dotnet.Loading.Module;

namespace MetaFFI.Runtime.Dotnet.Members;

/// <summary>The extension members of the framework, the modules and all that those depend on, whether or not it is loaded.</summary>
internal static class ExtensionMethods
{
    public static IEnumerable<string> AllNames => TypeCatalog.InScope(null).SelectMany(each => each.Index.Extensions.Keys).Distinct();

    /// <summary>Those whose first parameter could be a <paramref name="receiver"/>; with none, all of them.</summary>
    public static MethodInfo[] Named(string name, Type? receiver, Module? preferred)
    {
        IEnumerable<Type?> classes =
            TypeCatalog.InScope(preferred).SelectMany(each => each.Index.Extensions.GetValueOrDefault(name, []).Select(each.FindType));
        IEnumerable<MemberInfo> methods = classes.OfType<Type>().Distinct()
            .SelectMany(type => type.GetMember(name, MemberTypes.Method, BindingFlags.Public | BindingFlags.Static));
        return [.. methods.Cast<MethodInfo>().Where(method => method.Name == name && Extends(method, receiver))];
    }

    private static bool Extends(MethodInfo method, Type? receiver)
    {
        try
        {
            // C# 14 compiles an extension property to plain methods that are named as accessors.
            bool isAccessor = !method.IsSpecialName && method.Name is ['g' or 's', 'e', 't', '_', ..];
            return method.GetParameters() is [var first, ..]
                && (isAccessor || TypeFacts.FindAttribute(method.CustomAttributes, nameof(ExtensionAttribute)) is not null)
                && (receiver is null || CouldTake(CallValue.Of(first).Type, receiver));
        }
        catch (Exception error) when (error is IOException or TypeLoadException)
        {
            return false;
        }
    }

    /// <summary>Only a quick look, which spares the binder most of LINQ.</summary>
    private static bool CouldTake(Type parameter, Type receiver) => parameter switch
    {
        { IsGenericParameter: true } => Array.TrueForAll(parameter.GetGenericParameterConstraints(), each => CouldTake(each, receiver)),
        { IsSpan: true } => receiver.IsArray || receiver == typeof(string),
        { IsArray: true } => receiver.IsArray,
        _ when parameter.Plain == receiver || (Numbers.IsTarget(parameter.Plain) && receiver.IsPrimitive) => true,
        { Definition: { } definition } =>
            receiver.InstancesOf(definition).Count > 0 || (definition == typeof(Nullable<>) && receiver.IsValueType),
        _ => parameter.IsAssignableFrom(receiver),
    };
}
