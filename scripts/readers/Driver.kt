// Answers the questions of check-readers.ts with the Kotlin reader. scripts/readers/programs.ts describes the lines.
import java.io.File
import tropo.TropoSeries

fun main() {
    for (line in generateSequence(::readLine)) {
        val (path, time, elevation, azimuth, climb) = line.split(" ")
        try {
            val now = TropoSeries.parse(File(path).readText()).at(time.toLong())
            val delay = now.rangeError(elevation.toDouble(), azimuth.toDouble(), climb.toDouble())
            println("$delay ${now.sigma} ${now.model}")
        } catch (error: IllegalArgumentException) {
            println("refused: ${error.message}")
        }
    }
}
