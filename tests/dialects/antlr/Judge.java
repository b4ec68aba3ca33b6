import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import org.antlr.v4.Tool;
import org.antlr.v4.parse.ANTLRParser;
import org.antlr.v4.runtime.*;
import org.antlr.v4.tool.*;

/**
 * Scans texts with ANTLR's own interpreter. Reads lines of `grammar PATH` and `text HEX`, and
 * answers each with one line: `ok` or `error`, then for a text each token's end and name in hex.
 */
public class Judge {
    static final HexFormat HEX = HexFormat.of();

    public static void main(String[] arguments) throws IOException {
        var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        Grammar grammar = null;
        LexerInterpreter lexer = null;
        for (String line; (line = input.readLine()) != null; ) {
            String[] words = line.split(" ", 2);
            try {
                if (words[0].equals("grammar")) {
                    grammar = load(new File(words[1]));
                    lexer = grammar.createLexerInterpreter(CharStreams.fromString(""));
                    System.out.println("ok");
                } else {
                    String text = new String(HEX.parseHex(words[1]), StandardCharsets.UTF_8);
                    System.out.println("ok" + scan(grammar, lexer, text));
                }
            } catch (RuntimeException | StackOverflowError error) {
                System.out.println("error " + error.toString().replaceAll("\\s+", " "));
            }
        }
    }

    static Grammar load(File file) {
        var tool = new Tool(new String[] {"-encoding", "UTF-8", "-lib", file.getParent()});
        var errors = new ArrayList<String>();
        tool.addListener(new ANTLRToolListener() {
            public void info(String message) {}
            public void warning(ANTLRMessage message) {}
            public void error(ANTLRMessage message) { errors.add(message.toString()); }
        });
        Grammar grammar = tool.loadGrammar(file.getPath());
        if (!errors.isEmpty()) throw new IllegalArgumentException(errors.get(0));
        return grammar.implicitLexer == null ? grammar : grammar.implicitLexer;
    }

    static String scan(Grammar grammar, LexerInterpreter loaded, String text) {
        var lexer = new LexerInterpreter(
                "", loaded.getVocabulary(), Arrays.asList(loaded.getRuleNames()), List.of(),
                Arrays.asList(loaded.getModeNames()), loaded.getATN(), CharStreams.fromString(text)) {
            @Override
            public void notifyListeners(LexerNoViableAltException error) { throw error; }
        };
        lexer.setInterpreter(new org.antlr.v4.runtime.atn.LexerATNSimulator(
                lexer, loaded.getATN(), loaded.getInterpreter().decisionToDFA, null) {
            int idle;

            @Override
            public int match(CharStream input, int mode) {
                int start = input.index(), type = super.match(input, mode);
                idle = input.index() == start ? idle + 1 : 0;
                if (idle > 50) throw new IllegalStateException("no progress");
                return type;
            }
        });
        var answer = new StringBuilder();
        for (Token token : lexer.getAllTokens()) {
            String name = grammar.typeToTokenList.get(token.getType());
            if (name.startsWith("T__")) {
                var rule = grammar.getRule(name).ast;
                name = rule.getFirstDescendantWithType(ANTLRParser.STRING_LITERAL).getText();
            }
            answer.append(' ').append(token.getStopIndex() + 1).append(':');
            answer.append(HEX.formatHex(name.getBytes(StandardCharsets.UTF_8)));
        }
        return answer.toString();
    }
}
