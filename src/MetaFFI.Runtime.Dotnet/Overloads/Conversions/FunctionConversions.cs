using System.Collections.Concurrent;
using System.Linq.Expressions;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Overloads;

/// <summary>A delegate or an expression tree, as a function sees it: <c>out</c> values are results, and no parameters.</summary>
internal sealed record DelegateShape(Callee Invoke, Type[] Parameters, Type Result, bool IsTree)
{
    private static readonly ConcurrentDictionary<Type, DelegateShape> Known = new();

    /// <summary>Null for any other type.</summary>
    public static DelegateShape? Of(Type type) => (type.TreeDelegate ?? type).IsDelegate ? Known.GetOrAdd(type, Read) : null;

    private static DelegateShape Read(Type type)
    {
        var invoke = Callee.OfDelegate(type.TreeDelegate ?? type);
        Type[] parameters = Array.ConvertAll(invoke.Inputs[1..], input => input.Type);
        return new DelegateShape(invoke, parameters, invoke.Result?.Type ?? typeof(void), type.TreeDelegate is not null);
    }
}

/// <summary>A host's function fits what a lambda does. What it says of its types guides the choice, but rules nothing out.</summary>
internal static class FunctionConversions
{
    private const int MostFuncArguments = 16;

    public static Conversion? Find(FunctionArgument function, Type target)
    {
        if (DelegateShape.Of(target) is { } shape)
        {
            return FitFor(function, shape) is { } fit ? new Conversion(ConversionKind.Foreign, target, fit) : null;
        }

        bool wantsDelegate = target == typeof(Delegate) || target == typeof(MulticastDelegate);
        if (wantsDelegate && function.Fewest <= MostFuncArguments)
        {
            Fit asAnyDelegate = IsFullyTyped(function) ? Fit.CSharp : Fit.Unsaid;
            return new Conversion(ConversionKind.Natural, target, asAnyDelegate) { Via = NaturalTypeOf(function) };
        }

        if (target == typeof(object) && !function.IsFirstClass && IsFullyTyped(function) && function.Fewest <= MostFuncArguments)
        {
            return new Conversion(ConversionKind.Natural, target) { Via = NaturalTypeOf(function) };
        }

        return function.IsFirstClass && target == typeof(object) ? new Conversion(ConversionKind.Foreign, target, Fit.Lenient) : null;
    }

    /// <summary>The type of its body where the delegate is <paramref name="shape"/>; null where nothing tells.</summary>
    public static Type? ResultOf(FunctionArgument function, DelegateShape shape) =>
        (shape.IsTree || function.IsInTree) && function.Body is { } body ? body.ResultFor(shape.Parameters) : function.Result;

    /// <summary>The <c>Func</c> or <c>Action</c> that it is where nothing else types it.</summary>
    public static Type NaturalTypeOf(FunctionArgument function)
    {
        Type result = function.Result ?? typeof(object);
        if (function.IsAsync)
        {
            result = result == typeof(void) ? typeof(Task) : typeof(Task<>).MakeGenericType(result);
        }

        IEnumerable<Type> parameters = Enumerable.Range(0, function.Fewest).Select(at => function.ParameterType(at) ?? typeof(object));
        return Expression.GetDelegateType([.. parameters, result]);
    }

    public static bool IsFullyTyped(FunctionArgument function) =>
        function.Result is not null && Enumerable.Range(0, function.Fewest).All(index => function.ParameterType(index) is not null);

    private static Fit? FitFor(FunctionArgument function, DelegateShape shape)
    {
        bool canBeMade = shape.Invoke.Obstacle() is null && shape.Invoke.Result is not { Passing: Passing.Ref };
        if (!canBeMade || !function.Takes(shape.Parameters.Length) || (shape.IsTree && (!function.IsFirstClass || function.IsAsync)))
        {
            return null;
        }

        Fit fit = shape.Parameters.Length == function.Fewest ? Fit.CSharp : Fit.Unsaid;
        foreach ((int index, Type parameter) in shape.Parameters.Index())
        {
            Type? declared = function.ParameterType(index);
            Fit ofParameter = declared is null || declared == parameter ? Fit.CSharp
                : ImplicitConversions.Exists(parameter, declared) ? Fit.Unsaid
                : Fit.Lenient;
            fit = ListConversions.Worse(fit, ofParameter);
        }

        return FitOfResult(function, shape) is { } ofResult ? ListConversions.Worse(fit, ofResult) : null;
    }

    private static Fit? FitOfResult(FunctionArgument function, DelegateShape shape)
    {
        Type wanted = shape.Result;
        if (function.IsAsync && !wanted.IsTask)
        {
            // A coroutine that nobody awaited would never run.
            return wanted == typeof(void) ? Fit.CSharp : wanted == typeof(object) ? Fit.Unsaid : null;
        }

        if (function.IsAsync)
        {
            wanted = wanted.GenericTypeArguments.FirstOrDefault() ?? typeof(void);
        }

        Type? given = ResultOf(function, shape);
        if (given is null || given == wanted || shape.Invoke.Outputs.Length > 1)
        {
            return Fit.CSharp;
        }

        if (wanted == typeof(void))
        {
            return Fit.Unsaid;
        }

        bool converts = given != typeof(void) && ImplicitConversions.Exists(given, wanted);
        return converts ? Fit.CSharp : shape.IsTree ? null : Fit.Lenient;
    }
}
