using System.Collections;
using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Overloads;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Calls;

/// <summary>Carries out conversions. Where the target is a span or a pointer, it gives that type's carrier.</summary>
internal static class Converter
{
    private const int MostRemembered = 4096;

    private static readonly ConcurrentDictionary<(Argument, Type), Conversion?> Known = new();

    public static Conversion? Find(object? value, Type target)
    {
        (Argument Argument, Type Target) key = (Argument.Of(value), target);
        if (!Known.TryGetValue(key, out Conversion? conversion))
        {
            if (Known.Count >= MostRemembered)
            {
                Known.Clear();
            }

            conversion = Known[key] = ImplicitConversions.Find(key.Argument, target);
        }

        return conversion;
    }

    /// <exception cref="ValueException">It does not convert.</exception>
    public static object? Convert(object? value, Type target) => value switch
    {
        null when target.IsReference => null,
        not (null or HostValue) when value.GetType() == target || target == typeof(object) => value,
        not null when Numbers.IsNumber(value) && Numbers.IsTarget(target) =>
            Numbers.Convert(value, target) ?? throw ValueText.Refusal(value, target),
        _ => Apply(Find(value, target) ?? throw ValueText.Refusal(value, target), value),
    };

    /// <summary>The conversion is one that was found for this value's argument.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static object? Apply(Conversion conversion, object? value) => (conversion.Kind, value) switch
    {
        // A host's 64-bit number may have been taken as an int.
        (ConversionKind.Same, long wide) when conversion.Target == typeof(int) || !conversion.Target.IsInstanceOfType(wide) => (int)wide,
        (ConversionKind.Same, not HostValue) => value,
        _ => Change(conversion, value),
    };

    private static object? Change(Conversion conversion, object? value)
    {
        Type target = conversion.Target;
        return (conversion.Kind, TypedValue.Bare(value)) switch
        {
            (ConversionKind.Same or ConversionKind.Span, var bare) => bare is HostList bytes ? bytes.Items : bare,
            (ConversionKind.Operator, _) => ApplyOperator(conversion, value),
            (_, null) => null,
            (ConversionKind.Numeric, var number) => Numbers.Convert(number, target.Plain) ?? throw ValueText.Refusal(number, target),
            (ConversionKind.Letter, string text) => text[0],
            (ConversionKind.Tuple, var parts) => ListBuilder.ToTuple(parts, target.Plain),
            (ConversionKind.Collection, HostList list) => ListBuilder.ToCollection(list, target.Plain),
            (ConversionKind.Natural, HostList list) => ListBuilder.ToNatural(list, conversion.Via),
            (ConversionKind.Natural or ConversionKind.Foreign, ForeignValue foreign) => foreign.To(conversion.Via ?? target),
            (ConversionKind.BoxedItems, IEnumerable items) => items.Cast<object?>(),
            _ => throw ValueText.Refusal(value, target),
        };
    }

    private static object? ApplyOperator(Conversion conversion, object? value)
    {
        if (conversion is not { Operator: { } method, Via: { } via })
        {
            throw new InvalidOperationException("The conversion has no operator.");
        }

        var callee = Callee.Of(method);
        Conversion before = ImplicitConversions.FindWithoutOperator(Argument.Of(value), via) ?? throw ValueText.Refusal(value, via);
        object? operand = Apply(before, value);
        bool isLiftedNull = operand is null && via != callee.Parameters[0].Type;
        object? result = isLiftedNull ? null : ObjectThunk.For(callee)([operand]);
        ConversionKind after = StandardConversions.Find(method.ReturnType, conversion.Target) ?? ConversionKind.Same;
        return Apply(new Conversion(after, conversion.Target), result);
    }
}
