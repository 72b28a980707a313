using System.Reflection.Emit;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Calls;

/// <summary>
/// Emits the body of an instance method that calls a host's function, whose <c>out</c> and <c>ref</c> values follow its result.
/// A subclass says how values get there and back.
/// </summary>
internal abstract class CallbackEmitter(Callee signature, ILGenerator il)
{
    protected Callee Signature => signature;

    protected ILGenerator IL => il;

    /// <summary>Leaves the argument on the stack as its carrier.</summary>
    protected void EmitArgument(CallValue input)
    {
        il.Emit(OpCodes.Ldarg, PositionOf(input));
        if (input.Passing != Passing.ByValue)
        {
            il.Emit(OpCodes.Ldobj, Carriers.StorageOf(input.Type));
        }

        il.EmitToCarrier(input);
    }

    /// <summary>Leaves on the stack the carrier of one of <see cref="Callee.Outputs"/>.</summary>
    protected abstract void EmitOutput(int index);

    /// <summary>Stores what the function gave back for the parameters.</summary>
    protected void EmitWriteBacks()
    {
        foreach ((int index, CallValue output) in signature.Outputs.Index().Where(each => each.Item != signature.Result))
        {
            if (output.Passing != Passing.ByValue)
            {
                il.Emit(OpCodes.Ldarg, PositionOf(output));
                EmitOutput(index);
                il.EmitFromCarrier(output);
                il.Emit(OpCodes.Stobj, Carriers.StorageOf(output.Type));
                continue;
            }

            // A span that was passed by value takes the items, not the array.
            LocalBuilder written = il.DeclareLocal(output.Type);
            EmitOutput(index);
            il.EmitFromCarrier(output);
            il.Emit(OpCodes.Stloc, written);
            il.Emit(OpCodes.Ldloca, written);
            il.Emit(OpCodes.Ldarg, PositionOf(output));
            il.EmitCall(output.Type, nameof(Span<>.CopyTo));
        }
    }

    private short PositionOf(CallValue parameter) => (short)(Array.IndexOf(signature.Parameters, parameter) + 1);
}
