using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Calls;

/// <summary>Makes what has no constructor to call: an array from its items or lengths, a number, an enum, a string or a delegate.</summary>
internal static class Construction
{
    /// <summary>Null where it is for a constructor to do.</summary>
    public static object? TryMake(Type type, object?[] arguments)
    {
        try
        {
            return (type, arguments) switch
            {
                ({ IsArray: true }, [HostList or ForeignValue]) => Converter.Convert(arguments[0], type),
                ({ IsArray: true }, _) when arguments.Length == type.GetArrayRank() => NewArray(type, arguments),
                ({ IsEnum: true }, [string name]) => Enum.Parse(type, name),
                ({ IsDelegate: true }, [var function]) => Converter.Convert(function, type),
                (_, [var number]) when Numbers.IsTarget(type) => Converter.Convert(TypedValue.Bare(number), type),
                (_, [string or bool]) when arguments[0]?.GetType() == type => arguments[0],
                _ => null,
            };
        }
        catch (ValueException error)
        {
            throw error.Within($"new {CSharpNames.Of(type)}");
        }
    }

    private static Array NewArray(Type type, object?[] lengths) =>
        Array.CreateInstanceFromArrayType(type, [.. lengths.Select(length => (int)(Converter.Convert(length, typeof(int)) ?? 0))]);
}
