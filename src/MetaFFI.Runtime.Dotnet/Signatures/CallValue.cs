using System.Reflection;
using System.Runtime.CompilerServices;

namespace MetaFFI.Runtime.Dotnet.Signatures;

internal enum Passing : byte
{
    ByValue,
    In,
    Out,
    Ref,
}

/// <summary>A parameter, an instance or a result. <c>Type</c> is that of the value, without <c>ref</c>.</summary>
internal sealed class CallValue(string name, Type type, Passing passing = Passing.ByValue, ParameterInfo? declaration = null)
{
    public string Name => name;

    public Type Type => type;

    public Passing Passing => passing;

    /// <summary>What holds the value as an object, which a span or a pointer cannot be.</summary>
    public Type Carrier { get; } = CarrierOf(type);

    public bool IsOptional => declaration is { IsOptional: true };

    public ParameterInfo? Declaration => declaration;

    public bool IsParams =>
        declaration is not null && (Has(declaration, nameof(ParamArrayAttribute)) || Has(declaration, nameof(ParamCollectionAttribute)));

    /// <summary>Whether the caller gets it back. The callee may write into a span.</summary>
    public bool IsReturned => passing is Passing.Out or Passing.Ref || (passing == Passing.ByValue && type.Definition == typeof(Span<>));

    public static CallValue Of(ParameterInfo parameter)
    {
        string name = parameter.Name is { Length: > 0 } declared ? declared : $"p{parameter.Position}";
        Type type = parameter.ParameterType;
        return type.IsByRef ? new(name, type.Element, PassingOf(parameter), parameter) : new(name, type, Passing.ByValue, parameter);
    }

    public static Type CarrierOf(Type type) => type switch
    {
        { IsSpan: true } => type == typeof(ReadOnlySpan<char>) ? typeof(string) : type.GetGenericArguments()[0].MakeArrayType(),
        { IsAddress: true } => typeof(NativePointer),
        _ => type,
    };

    /// <summary>What C# passes when the argument is left out.</summary>
    public object? Default()
    {
        if (!IsOptional && Carrier.IsArray)
        {
            return Array.CreateInstanceFromArrayType(Carrier, 0);
        }

        object? value = declaration is { HasDefaultValue: true } ? declaration.DefaultValue : null;
        Type plain = Nullable.GetUnderlyingType(Carrier) ?? Carrier;
        return value switch
        {
            null when declaration is { HasDefaultValue: false } && type == typeof(object) => Missing.Value,
            null => Carrier.IsValueType && plain == Carrier ? RuntimeHelpers.GetUninitializedObject(Carrier) : null,
            _ when plain.IsInstanceOfType(value) => value,
            _ when plain.IsEnum => Enum.ToObject(plain, value),
            _ when plain == typeof(nint) => (nint)Convert.ToInt64(value, null),
            _ when plain == typeof(nuint) => (nuint)Convert.ToUInt64(value, null),
            _ => Convert.ChangeType(value, plain, null),
        };
    }

    private static Passing PassingOf(ParameterInfo parameter)
    {
        if (parameter is { IsOut: true, IsIn: false })
        {
            return Passing.Out;
        }

        return Has(parameter, nameof(IsReadOnlyAttribute)) || Has(parameter, nameof(RequiresLocationAttribute)) ? Passing.In : Passing.Ref;
    }

    private static bool Has(ParameterInfo parameter, string attribute) =>
        TypeFacts.FindAttribute(parameter.CustomAttributes, attribute) is not null;
}
