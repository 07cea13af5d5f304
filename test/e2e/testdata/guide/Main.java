import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.util.Objects;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;

/** Submits each line of input with the guide's class. guide_test.go describes the lines. */
public class Main {
    public static void main(String[] args) throws IOException {
        var out = new PrintStream(System.out, true, UTF_8);
        // Spring makes the bean, so that its settings come from the environment as the guide says.
        try (var context = new AnnotationConfigApplicationContext(Sieve.class)) {
            Sieve sieve = context.getBean(Sieve.class);
            for (String line : new String(System.in.readAllBytes(), UTF_8).split("\n")) {
                String[] post = line.split("\t");
                Sieve.Outcome outcome = sieve.submit(post[0], post[1], post[2]);
                out.println(String.join("\t", outcome.status().name(), String.valueOf(outcome.revision()),
                        outcome.id(), outcome.visibleText(), Objects.toString(outcome.hint(), "")));
            }
        }
    }
}
