using System.Globalization;
using System.Reflection;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Values;

/// <summary>How well a value suits a type, the best first.</summary>
internal enum Fit : byte
{
    Exact,

    /// <summary>C# would convert it without a cast.</summary>
    Implicit,

    /// <summary>C# would not, but a host has no other way to say it: a number for an enum, or 2.0 for an int.</summary>
    Lenient,
}

/// <summary>It holds for every value of the same <see cref="ValueShape"/>.</summary>
internal sealed record Conversion(Fit Fit, Func<object?, object?> Apply)
{
    public static readonly Conversion Exact = new(Fit.Exact, value => value);
    public static readonly Conversion Implicit = Exact with { Fit = Fit.Implicit };

    public Conversion AtBest(Fit fit) => Fit >= fit ? this : this with { Fit = fit };
}

/// <summary>Turns what a host sent into what a parameter takes.</summary>
internal static class Conversions
{
    /// <exception cref="ValueException">It does not convert.</exception>
    public static object? Convert(object? value, Type target)
    {
        if (value?.GetType() == target)
        {
            return value;
        }

        return Numbers.IsNumber(value) && value is not null && Numbers.IsTarget(target)
            ? Numbers.Convert(value, target) ?? throw Refusal(value, target)
            : (Find(value, target) ?? throw Refusal(value, target)).Apply(value);
    }

    /// <summary>Null where there is none. No code of a library runs until it is applied.</summary>
    public static Conversion? Find(object? value, Type target) => FindStandard(value, target) ?? FindOperator(value, target);

    public static Conversion? FindStandard(object? value, Type target)
    {
        if (Nullable.GetUnderlyingType(target) is { } underlying)
        {
            return value is null ? Conversion.Implicit : FindStandard(value, underlying)?.AtBest(Fit.Implicit);
        }

        return value switch
        {
            null => target.IsValueType ? null : Conversion.Implicit,
            HostList list => ListConversions.Find(list, target),
            HostFunction function => Delegates.Find(function, target),
            _ when Numbers.IsNumber(value) || value is char => FindForNumber(value, target),
            _ when value.GetType() == target => Conversion.Exact,
            _ when IsAssignable(value, target) => Conversion.Implicit,
            string { Length: 1 } when target == typeof(char) => new Conversion(Fit.Lenient, text => ((string?)text)?[0]),
            _ => null,
        };
    }

    /// <summary>Whether C# prefers a parameter of the first type to one of the second, for a value that fits both.</summary>
    public static bool IsBetterTarget(Type first, Type second)
    {
        if (Converts(first, second) != Converts(second, first))
        {
            return Converts(first, second);
        }

        // C# takes a signed type before an unsigned one. A host's real is nearer to float than to decimal.
        Type[] order = [typeof(sbyte), typeof(short), typeof(int), typeof(long), typeof(byte), typeof(ushort), typeof(uint),
            typeof(ulong), typeof(float), typeof(double), typeof(decimal)];
        int firstPlace = Array.IndexOf(order, Nullable.GetUnderlyingType(first) ?? first);
        return firstPlace >= 0 && firstPlace < Array.IndexOf(order, Nullable.GetUnderlyingType(second) ?? second);
    }

    public static ValueException Refusal(object? value, Type target)
    {
        Type plain = Nullable.GetUnderlyingType(target) ?? target;
        string wanted = target == typeof(NativePointer) ? "the handle of a pointer" : CSharpNames.Of(target);
        return new ValueException(value switch
        {
            null => $"null is not a value of {wanted}",
            HostList list when ListConversions.Explain(list, plain) is { } problem => problem,
            HostFunction function when plain.IsDelegate => Delegates.Explain(function, plain),
            _ when Numbers.IsNumber(value) && Numbers.IsTarget(plain) => $"{Describe(value)} is out of range for {wanted}",
            _ when value.GetType().ToString() == plain.ToString() =>
                $"the object's {wanted} is from {value.GetType().Assembly.Location}, and this one from {plain.Assembly.Location}",
            _ => $"expected {wanted}, but got {Describe(value)}",
        });
    }

    public static string Describe(object? value) => value switch
    {
        null => "null",
        HostList list => $"a list of {list.Count} items",
        HostFunction => "a function",
        string => "a string",
        bool => "a bool",
        _ when Numbers.IsNumber(value) => string.Create(CultureInfo.InvariantCulture, $"the number {value}"),
        _ => $"a {CSharpNames.Of(value.GetType())}",
    };

    /// <summary>The runtime would let an <c>int[]</c> pass for a <c>uint[]</c>; C# does not.</summary>
    private static bool IsAssignable(object value, Type target) =>
        target.IsInstanceOfType(value) && !(target.IsArray && target.Element.IsValueType);

    private static bool Converts(Type from, Type to) =>
        to.IsAssignableFrom(from)
        || Numbers.Widens(from, Nullable.GetUnderlyingType(to) ?? to)
        || (Nullable.GetUnderlyingType(from), Nullable.GetUnderlyingType(to)) is ({ } a, { } b) && Numbers.Widens(a, b)
        || Operators(from, to).Any(method => method.GetParameters()[0].ParameterType.IsAssignableFrom(from));

    private static Conversion? FindForNumber(object value, Type target)
    {
        object literal = Numbers.AsLiteral(value);
        if (!Numbers.IsTarget(target))
        {
            return target.IsInstanceOfType(value) ? Conversion.Implicit
                : target.IsInstanceOfType(literal) ? new Conversion(Fit.Implicit, number => Numbers.AsLiteral(number ?? literal))
                : null;
        }

        if (Numbers.Convert(value, target) is null)
        {
            return null;
        }

        bool isConstantThatFits = Numbers.IsInteger(value) && !target.IsEnum && target != typeof(char);
        Fit fit = literal.GetType() == target ? Fit.Exact
            : isConstantThatFits || Numbers.Widens(literal.GetType(), target) ? Fit.Implicit
            : Fit.Lenient;

        // The shape of a value says that it fits, and this is what Python sends for nearly every integer.
        bool isLongForInt = value is long && target == typeof(int);
        return new Conversion(fit, isLongForInt ? number => (int)(number as long? ?? 0) : number => Convert(number, target));
    }

    private static Conversion? FindOperator(object? value, Type target)
    {
        Type? source = value is null or HostList or HostFunction ? null : value.GetType();
        var found = new List<(MethodInfo Method, Type Operand, Conversion ToOperand)>();
        foreach (MethodInfo method in Operators(source, Nullable.GetUnderlyingType(target) ?? target))
        {
            Type operand = method.GetParameters()[0].ParameterType;
            if (!operand.IsByRefLike && FindStandard(value, operand) is { } toOperand)
            {
                found.Add((method, operand, toOperand));
            }
        }

        if (found.Count == 0)
        {
            return null;
        }

        // A host's number is not squeezed into an operand that only happens to hold it.
        Type? literal = HostList.LiteralTypeOf(value);
        (MethodInfo chosen, _, Conversion first) = found
            .OrderBy(each => each.ToOperand.Fit)
            .ThenBy(each => literal is not null && Numbers.Widens(each.Operand, literal))
            .ThenBy(each => found.Count(other => IsBetterTarget(other.Operand, each.Operand)))
            .First();
        return new Conversion(first.AtBest(Fit.Implicit).Fit, each => Invoke(chosen, null, first.Apply(each)));
    }

    /// <summary>Calls a library's method, and lets its exception through as it is.</summary>
    public static object? Invoke(MethodBase method, object? target, params object?[] arguments) => method is ConstructorInfo constructor
        ? constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, arguments, null)
        : method.Invoke(target, BindingFlags.DoNotWrapExceptions, null, arguments, null);

    private static IEnumerable<MethodInfo> Operators(Type? source, Type target)
    {
        const BindingFlags Static = BindingFlags.Public | BindingFlags.Static | BindingFlags.FlattenHierarchy;
        Type[] owners = source is null ? [target] : [target, source];
        return owners.Where(owner => owner != typeof(decimal) && !owner.IsPrimitive)
            .SelectMany(owner => owner.GetMember("op_Implicit", MemberTypes.Method, Static)).Cast<MethodInfo>()
            .Where(method => !method.ReturnType.IsByRefLike && target.IsAssignableFrom(method.ReturnType));
    }
}
