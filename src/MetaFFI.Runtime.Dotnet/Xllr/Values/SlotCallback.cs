using System.Reflection.Emit;
using MetaFFI.Runtime.Dotnet.Calls;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>Emits the body of a delegate that calls a <see cref="SlotFunction"/>, with its values as objects.</summary>
internal sealed class SlotCallback(Callee signature, ILGenerator il) : CallbackEmitter(signature, il)
{
    private readonly LocalBuilder _outputs = il.DeclareLocal(typeof(object[]));

    public static Delegates Delegates { get; } = new((signature, il) => new SlotCallback(signature, il).EmitBody());

    public static object?[] Run(DelegateTarget target, object?[] arguments) =>
        target.State is Bound bound ? bound.Function.Invoke(bound.Signature, arguments) : throw new InvalidOperationException();

    protected override void EmitOutput(int index)
    {
        IL.Emit(OpCodes.Ldloc, _outputs);
        IL.Emit(OpCodes.Ldc_I4, index);
        IL.Emit(OpCodes.Ldelem_Ref);
        IL.Emit(OpCodes.Unbox_Any, Signature.Outputs[index].Carrier);
    }

    private void EmitBody()
    {
        IL.Emit(OpCodes.Ldarg_0);
        IL.Emit(OpCodes.Ldc_I4, Signature.Inputs.Length - 1);
        IL.Emit(OpCodes.Newarr, typeof(object));
        foreach ((int index, CallValue input) in Signature.Inputs.Skip(1).Index())
        {
            IL.Emit(OpCodes.Dup);
            IL.Emit(OpCodes.Ldc_I4, index);
            EmitArgument(input);
            IL.EmitBox(input.Carrier);
            IL.Emit(OpCodes.Stelem_Ref);
        }

        IL.EmitCall(typeof(SlotCallback), nameof(Run));
        IL.Emit(OpCodes.Stloc, _outputs);
        EmitWriteBacks();
        if (Signature.Result is { } result)
        {
            EmitOutput(0);
            IL.EmitFromCarrier(result);
        }

        IL.Emit(OpCodes.Ret);
    }

    internal sealed record Bound(SlotFunction Function, Callee Signature);
}
