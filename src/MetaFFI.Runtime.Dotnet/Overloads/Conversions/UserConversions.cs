using System.Collections.Concurrent;
using System.Reflection;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Overloads;

/// <summary>Conversions through an implicit operator (ECMA-334 10.5.4).</summary>
internal static class UserConversions
{
    private static readonly ConcurrentDictionary<Type, MethodInfo[]> Declared = new();

    /// <summary>As C# finds it. Where C# could not choose, the first serves as a leniency.</summary>
    public static Conversion? Find(Argument argument, Type target)
    {
        if (argument.Type is { IsInterface: true } || target.IsInterface || (target.IsSpan && IsSpanSource(argument.Type)))
        {
            return null;
        }

        bool Applies(Route route) => StandardConversions.Find(argument, route.From) is not null;
        List<Route> routes = [.. RoutesTo(argument.Type, target).Where(Applies)];
        if (routes.Count == 0)
        {
            return null;
        }

        Type? from = routes.Exists(route => route.From == argument.Type) ? argument.Type : Narrowest(routes.Select(route => route.From));
        Type? to = routes.Exists(route => route.To == target) ? target : Widest(routes.Select(route => route.To));
        List<Route> best = routes.FindAll(route => route.From == from && route.To == to);
        best = best.Count > 1 ? best.FindAll(route => !route.IsLifted) : best;
        return best is [var only] ? only.AsConversion(target, Fit.CSharp) : routes[0].AsConversion(target, Fit.Lenient);
    }

    /// <summary>With one of our own conversions before the operator, such as 2.5 to a decimal.</summary>
    public static Conversion? FindLenient(Argument argument, Type target, Func<Argument, Type, Conversion?> toOperand)
    {
        (Route Route, Fit Fit)? best = null;
        foreach (Route route in RoutesTo(argument.Type, target))
        {
            if (toOperand(argument, route.From) is not { Fit: var fit })
            {
                continue;
            }

            if (best is not var (rival, rivalFit) || IsBetter(route, fit, rival, rivalFit))
            {
                best = (route, fit);
            }
        }

        return best?.Route.AsConversion(target, best.Value.Fit).AtBest(Fit.Unsaid);

        static bool IsBetter(Route route, Fit fit, Route rival, Fit rivalFit) =>
            fit < rivalFit || (fit == rivalFit && Encompasses(rival.From, route.From));
    }

    /// <summary>Since C# 14 these have a span conversion or none: the framework's own operators do not count.</summary>
    private static bool IsSpanSource(Type? type) => type is not null && (type.IsSZArray || type.IsSpan || type == typeof(string));

    private static IEnumerable<Route> RoutesTo(Type? source, Type target)
    {
        IEnumerable<Type> ofSource = source is null ? [] : source.Plain.AndSupertypes().Where(type => !type.IsInterface);
        foreach (MethodInfo method in ofSource.Append(target.Plain).Distinct().SelectMany(OperatorsOf))
        {
            Type operand = method.GetParameters()[0].ParameterType;
            Type from = operand.IsByRef ? operand.Element : operand;
            Type to = method.ReturnType;
            bool takesNull = target.IsReference || target.NullableValue is not null;
            bool canLift = source?.NullableValue is not null && CanBeNullable(from) && takesNull;
            if (canLift)
            {
                (from, to) = (NullableOf(from), CanBeNullable(to) ? NullableOf(to) : to);
            }

            // The compiler, unlike the standard, counts an operator to T as one to T? where that is the target.
            to = target.NullableValue is not null && CanBeNullable(to) ? NullableOf(to) : to;
            if (Encompasses(target, to))
            {
                yield return new Route(method, from, to, canLift);
            }
        }
    }

    private static MethodInfo[] OperatorsOf(Type type) =>
        type.IsPrimitive || type == typeof(decimal) || type.IsArray || type.IsGenericParameter
        ? []
        : Declared.GetOrAdd(type, ReadOperators);

    private static MethodInfo[] ReadOperators(Type type)
    {
        const BindingFlags Own = BindingFlags.Public | BindingFlags.Static | BindingFlags.DeclaredOnly;
        return [.. type.GetMember("op_Implicit", MemberTypes.Method, Own).Cast<MethodInfo>().Where(IsReadable)];
    }

    private static bool IsReadable(MethodInfo method)
    {
        try
        {
            return method.GetParameters().Length == 1 && !method.IsGenericMethod;
        }
        catch (Exception error) when (error is IOException or TypeLoadException)
        {
            return false;
        }
    }

    private static bool CanBeNullable(Type type) => type.IsValueType && !type.IsByRefLike && type.NullableValue is null;

    private static Type NullableOf(Type type) => typeof(Nullable<>).MakeGenericType(type);

    private static bool Encompasses(Type wide, Type narrow) =>
        wide == narrow || (!wide.IsInterface && !narrow.IsInterface && StandardConversions.Find(narrow, wide) is not null);

    private static Type? Narrowest(IEnumerable<Type> types) => types.FirstOrDefault(type => types.All(other => Encompasses(other, type)));

    private static Type? Widest(IEnumerable<Type> types) => types.FirstOrDefault(type => types.All(other => Encompasses(type, other)));

    private sealed record Route(MethodInfo Method, Type From, Type To, bool IsLifted)
    {
        public Conversion AsConversion(Type target, Fit fit) => new(ConversionKind.Operator, target, fit) { Operator = Method, Via = From };
    }
}
