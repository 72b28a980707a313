using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Signatures;
using MetaFFI.Runtime.Dotnet.Values;

namespace MetaFFI.Runtime.Dotnet.Dynamic;

internal static class Construction
{
    /// <summary>An array, an enum or a number is given as a handle, since by value the host would have only what it sent.</summary>
    public static object? New(Type type, object?[] arguments)
    {
        try
        {
            return (type, arguments) switch
            {
                ({ IsArray: true }, [HostList items]) => Held(Conversions.Convert(items, type)),
                ({ IsArray: true }, _) when arguments.Length == type.GetArrayRank() => Held(NewArray(type, arguments)),
                ({ IsEnum: true }, [string name]) => Held(Enum.Parse(type, name)),
                ({ IsDelegate: true }, [var function]) => Conversions.Convert(function, type),
                (_, [var number]) when Numbers.IsTarget(type) => Held(Conversions.Convert(number, type)),
                _ => CallSites.OnType(Access.Construct, type, "", arguments),
            };
        }
        catch (ValueException error)
        {
            throw new CallException($"new {CSharpNames.Of(type)}: {error.Message}");
        }
    }

    private static ByHandle? Held(object? value) => value is null ? null : new ByHandle(value);

    private static Array NewArray(Type type, object?[] lengths) =>
        Array.CreateInstanceFromArrayType(type, [.. lengths.Select(length => (int)(Conversions.Convert(length, typeof(int)) ?? 0))]);
}
