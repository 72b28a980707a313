import java.util.stream.IntStream;

/** Usage: java JvmHost.java BRIDGE. Calls the plugin between the JVM's own uses of signals, and prints the length of the IDL. */
public final class JvmHost {
    private static native int lengthOfIdl();

    public static void main(String[] arguments) {
        System.load(arguments[0]);
        lengthOfIdl();
        IntStream.range(0, 12).parallel().map(round -> {
            provokeSignals();
            return lengthOfIdl();
        }).distinct().forEach(System.out::println);
    }

    /** The JVM finds null references by SIGSEGV, for which the plugin's runtime has a handler too. */
    private static void provokeSignals() {
        String[] texts = {"text", null};
        for (int i = 0; i < 20_000; i++) {
            try {
                texts[i % 5000 == 0 ? 1 : 0].hashCode();
            } catch (NullPointerException expected) {
                System.gc();
            }
        }
    }
}
