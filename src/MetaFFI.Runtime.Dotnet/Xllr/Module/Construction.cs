using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Members;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Xllr;

internal static class Construction
{
    /// <summary>An array, an enum or a number is given as a handle, since by value the host would have only what it sent.</summary>
    public static object? New(Type type, object?[] arguments)
    {
        try
        {
            return (type, arguments) switch
            {
                ({ IsArray: true }, [HostList items]) => Held(Converter.Convert(items, type)),
                ({ IsArray: true }, _) when arguments.Length == type.GetArrayRank() => Held(NewArray(type, arguments)),
                ({ IsEnum: true }, [string name]) => Held(Enum.Parse(type, name)),
                ({ IsDelegate: true }, [var function]) => Converter.Convert(function, type),
                (_, [var number]) when Numbers.IsTarget(type) => Held(Converter.Convert(TypedValue.Bare(number), type)),
                _ => NamedMembers.OnType(Access.Construct, type, "", arguments),
            };
        }
        catch (ValueException error)
        {
            throw new CallException($"new {CSharpNames.Of(type)}: {error.Message}");
        }
    }

    private static ByHandle? Held(object? value) => value is null ? null : new ByHandle(value);

    private static Array NewArray(Type type, object?[] lengths) =>
        Array.CreateInstanceFromArrayType(type, [.. lengths.Select(length => (int)(Converter.Convert(length, typeof(int)) ?? 0))]);
}
