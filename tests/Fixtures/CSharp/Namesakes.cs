// Two namespaces in one file keep the clash in sight.
#pragma warning disable IDE0161

namespace Fixtures.Left
{
    public class Timer;
}

namespace Fixtures.Right
{
    public class Timer
    {
        public static int Pick(Left.Timer timer) => 1;

        public static int Pick(Timer timer) => 2;

        public static int Pick(System.Threading.Timer timer) => 3;

        public static int Pick(System.Timers.Timer timer) => 4;
    }
}
