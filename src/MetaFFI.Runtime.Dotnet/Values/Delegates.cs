using System.Collections.Concurrent;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Values;

/// <summary>Makes a delegate of any type that calls a host's function. Its <c>out</c> and <c>ref</c> values follow the result.</summary>
internal static class Delegates
{
    private const int MostFuncArguments = 16;

    private static readonly ConcurrentDictionary<Type, Adapter> Adapters = new();

    /// <summary>The delegate's <c>Invoke</c>, whose first input is the delegate itself.</summary>
    public static Callee SignatureOf(Type type) => Callee.Of(Carriers.Required(type.GetMethod("Invoke")));

    public static Conversion? Find(HostFunction function, Type target)
    {
        if (target == typeof(Delegate) && function.Arity.Fewest <= MostFuncArguments)
        {
            Type[] objects = [.. Enumerable.Repeat(typeof(object), function.Arity.Fewest + 1)];
            return Find(function, System.Linq.Expressions.Expression.GetFuncType(objects))?.AtBest(Fit.Lenient);
        }

        if (!target.IsDelegate)
        {
            return null;
        }

        Adapter adapter = Adapters.GetOrAdd(target, type => new Adapter(type));
        int count = adapter.Signature.Inputs.Length - 1;
        return count >= function.Arity.Fewest && count <= function.Arity.Most && adapter.Signature.Obstacle() is null
            ? new Conversion(Fit.Implicit, value => value is HostFunction each ? adapter.For(each) : null)
            : null;
    }

    public static string Explain(HostFunction function, Type target)
    {
        Callee signature = SignatureOf(target);
        string cause =
            signature.Obstacle() ?? $"it passes {signature.Inputs.Length - 1} arguments, and the function takes {function.Arity.Fewest}";
        return $"a function cannot stand for {CSharpNames.Of(target)}: {cause}";
    }

    /// <summary>What a delegate is closed over.</summary>
    internal sealed class Target(HostFunction function, Callee signature)
    {
        public object?[] Invoke(object?[] arguments) => function.Invoke(signature, arguments);
    }

    private sealed class Adapter(Type type)
    {
        private readonly ConditionalWeakTable<HostFunction, Delegate> _made = [];

        public Callee Signature { get; } = SignatureOf(type);

        private DynamicMethod Method => field ??= Generate();

        public Delegate For(HostFunction function) =>
            _made.GetValue(function, each => Method.CreateDelegate(type, new Target(each, Signature)));

        private static void EmitOutput(ILGenerator il, LocalBuilder outputs, int index, CallValue output)
        {
            il.Emit(OpCodes.Ldloc, outputs);
            il.Emit(OpCodes.Ldc_I4, index);
            il.Emit(OpCodes.Ldelem_Ref);
            il.Emit(OpCodes.Unbox_Any, output.Carrier);
            il.EmitFromCarrier(output);
        }

        private DynamicMethod Generate()
        {
            if (Signature.Result is { Passing: Passing.Ref })
            {
                throw new ValueException($"a function cannot stand for {CSharpNames.Of(type)}: it returns a reference");
            }

            System.Reflection.MethodInfo invoke = Carriers.Required(type.GetMethod("Invoke"));
            Type[] parameters = [typeof(Target), .. invoke.GetParameters().Select(parameter => parameter.ParameterType)];
            var method =
                new DynamicMethod(ErrorText.GeneratedName, invoke.ReturnType, parameters, typeof(Target).Module, skipVisibility: true);
            ILGenerator il = method.GetILGenerator();
            LocalBuilder outputs = il.DeclareLocal(typeof(object[]));
            il.Emit(OpCodes.Ldarg_0);
            EmitArguments(il);
            il.EmitCall(typeof(Target), nameof(Target.Invoke));
            il.Emit(OpCodes.Stloc, outputs);
            foreach ((int index, CallValue output) in Signature.Outputs.Index().Where(each => each.Item != Signature.Result))
            {
                EmitWriteBack(il, outputs, index, output);
            }

            if (Signature.Result is { } result)
            {
                EmitOutput(il, outputs, 0, result);
            }

            il.Emit(OpCodes.Ret);
            return method;
        }

        private void EmitArguments(ILGenerator il)
        {
            il.Emit(OpCodes.Ldc_I4, Signature.Inputs.Length - 1);
            il.Emit(OpCodes.Newarr, typeof(object));
            foreach ((int index, CallValue input) in Signature.Inputs.Skip(1).Index())
            {
                il.Emit(OpCodes.Dup);
                il.Emit(OpCodes.Ldc_I4, index);
                il.Emit(OpCodes.Ldarg, PositionOf(input));
                if (input.Passing != Passing.ByValue)
                {
                    il.Emit(OpCodes.Ldobj, Carriers.StorageOf(input.Type));
                }

                il.EmitToCarrier(input);
                il.EmitBox(input.Carrier);
                il.Emit(OpCodes.Stelem_Ref);
            }
        }

        private void EmitWriteBack(ILGenerator il, LocalBuilder outputs, int index, CallValue output)
        {
            if (output.Passing != Passing.ByValue)
            {
                il.Emit(OpCodes.Ldarg, PositionOf(output));
                EmitOutput(il, outputs, index, output);
                il.Emit(OpCodes.Stobj, Carriers.StorageOf(output.Type));
                return;
            }

            // A span that was passed by value takes the items, not the array.
            LocalBuilder written = il.DeclareLocal(output.Type);
            EmitOutput(il, outputs, index, output);
            il.Emit(OpCodes.Stloc, written);
            il.Emit(OpCodes.Ldloca, written);
            il.Emit(OpCodes.Ldarg, PositionOf(output));
            il.EmitCall(output.Type, nameof(Span<>.CopyTo));
        }

        private short PositionOf(CallValue parameter) => (short)(Array.IndexOf(Signature.Parameters, parameter) + 1);
    }
}
