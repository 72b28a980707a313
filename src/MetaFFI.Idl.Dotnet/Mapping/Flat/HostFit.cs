using MetaFFI.Idl.Dotnet.Mapping.Spelling;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping.Flat;

/// <summary>Declares each value so that one host's stubs can really pass it. docs/stubs.md gives the fault behind each rule.</summary>
internal static class HostFit
{
    /// <summary>So that a function with very many optional parameters still fits a module.</summary>
    public const int MostShorterForms = 16;

    private const string ShorterFormMark = "_overload";

    private static readonly HashSet<string> Keywords = [
        .. Enum.GetValues<KnownType>().Select(type => "global::" + TypeAlias.Keyword(type))];

    /// <summary>Java cannot leave an argument out, so it gets a function for each shorter list.</summary>
    public static bool NeedsShorterForms(IdlHost host) => host == IdlHost.Jvm;

    /// <summary>As Go's generator names its own. No other name ends so.</summary>
    public static string NameOfShorterForm(string name, int number) => $"{name}{ShorterFormMark}{number}";

    public static bool IsShorterForm(string name) =>
        name is [.., >= '0' and <= '9'] && name.AsSpan().TrimEnd("0123456789").EndsWith(ShorterFormMark);

    public static IdlArgument Parameter(IdlHost host, IdlArgument parameter)
    {
        IdlType type = host switch
        {
            IdlHost.Python3 => PythonParameter(parameter),
            IdlHost.Jvm => JavaParameter(parameter),
            IdlHost.Go => GoParameter(parameter),
            _ =>
                parameter.Type is { Kind: IdlKind.Handle or IdlKind.Any, Dimensions: > 0 }
                    ? Scalar(parameter, IdlKind.Handle)
                    : parameter.Type,
        };
        return parameter with { Type = type, IsOptional = parameter.IsOptional && !NeedsShorterForms(host) };
    }

    public static IdlArgument Result(IdlHost host, IdlArgument result) => result with
    {
        Type = (host, result.Type) switch
        {
            (IdlHost.Cpp, { Kind: IdlKind.Handle or IdlKind.Any }) => Scalar(result, IdlKind.Handle),
            (IdlHost.Cpp, { Kind: IdlKind.Bool, Dimensions: > 0 }) => result.Type with { Kind = IdlKind.UInt8 },
            (not IdlHost.Cpp, { Kind: IdlKind.Handle, Dimensions: > 0 }) => Scalar(result, IdlKind.Any),
            (IdlHost.Python3, { Kind: IdlKind.UInt8 or IdlKind.Int8, Dimensions: > 1 }) => Scalar(result, IdlKind.Any),
            (IdlHost.Jvm, { Kind: IdlKind.UInt64, Dimensions: 0 }) => result.Type,
            (IdlHost.Jvm, { Kind: IdlKind.String8, Dimensions: 0 }) => result.Type with { Kind = IdlKind.String16 },
            (IdlHost.Jvm, _) when result.Tags.Has(Tag.Callable) => result.Type,
            (IdlHost.Jvm, _) => ForJava(result),
            _ => result.Type,
        },
    };

    private static IdlType Scalar(IdlArgument argument, IdlKind kind)
    {
        string alias = argument.Type.Alias;
        return new IdlType(
            kind, 0, kind == IdlKind.Handle && !alias.StartsWith("global::", StringComparison.Ordinal) ? "global::" + alias : alias);
    }

    /// <summary>A string or a number is an instance too, and a host has those only by value.</summary>
    private static bool MayBeValue(IdlArgument parameter) =>
        parameter.Type.Kind == IdlKind.Handle
        && (
            parameter.Name != IdlArgument.Instance || parameter.Type.Alias is "global::System.Array"
                || Keywords.Contains(parameter.Type.Alias));

    private static IdlType PythonParameter(IdlArgument parameter) =>
        MayBeValue(parameter) || parameter.Type is { Kind: IdlKind.Float32 or IdlKind.Float64, Dimensions: 0 } or { Alias: "char" }
            ? Scalar(parameter, IdlKind.Any)
            : parameter.Type;

    private static IdlType GoParameter(IdlArgument parameter) => MayBeValue(parameter) ? Scalar(parameter, IdlKind.Any) : parameter.Type;

    /// <summary>What may be left out or null takes <c>any</c>, so that it can be given <c>Dotnet_Null()</c>.</summary>
    private static IdlType JavaParameter(IdlArgument parameter)
    {
        IdlType type = ForJava(parameter);
        bool takesNull =
            parameter.IsOptional || parameter.Tags.Has(Tag.Default) || (parameter.Tags.Has(Tag.Nullable) && type.Dimensions == 0);
        return type.Kind != IdlKind.Callable && (takesNull || MayBeValue(parameter)) ? Scalar(parameter, IdlKind.Any) : type;
    }

    private static IdlType ForJava(IdlArgument argument) => argument.Type switch
    {
        { Kind: IdlKind.Handle or IdlKind.Any, Dimensions: > 0 } => Scalar(argument, IdlKind.Any),
        _ when argument.Tags.Has(Tag.Callable) => argument.Type with { Kind = IdlKind.Callable },
        var type => type with
        {
            Kind = type.Kind switch
            {
                IdlKind.UInt8 => type.Dimensions > 0 ? IdlKind.Int8 : IdlKind.Int16,
                IdlKind.UInt16 => IdlKind.Int32,
                IdlKind.UInt32 or IdlKind.UInt64 => IdlKind.Int64,
                var other => other,
            },
        },
    };
}
