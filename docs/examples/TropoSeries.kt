// Reads a series of tropo-delay, and gives any satellite's tropospheric delay from it. docs/series.md has the format.
// It uses Kotlin's standard library alone, so it needs no particular Android API level.
//
//     val series = TropoSeries.parse(csv)
//     val now = series.at(location.time)
//     val delay = now.rangeError(elevation = 12.5, azimuth = 230.0)
//
// Every refusal is an IllegalArgumentException. MIT licence, like the rest of tropo-delay.
package tropo

import kotlin.math.PI
import kotlin.math.cos
import kotlin.math.exp
import kotlin.math.sin
import kotlin.math.tan

/** The numbers for one time, in Unix milliseconds. Lengths are in the series' units: metres by default. */
class TropoEpoch internal constructor(val time: Long, val model: String, private val numbers: List<Double>) {
    val hydrostatic = numbers[0]
    val wet = numbers[1]
    val sigma = numbers[2]
    val ah = numbers[3]
    val bh = numbers[4]
    val ch = numbers[5]
    val aw = numbers[6]
    val bw = numbers[7]
    val cw = numbers[8]
    val north = numbers[9]
    val east = numbers[10]
    val hydrostaticScale = numbers[11]
    val wetScale = numbers[12]

    /**
     * The delay towards one satellite.
     * @param elevation Geometric, in degrees.
     * @param azimuth Degrees from north through east. Without it, the delay is the mean over all directions.
     * @param climb The receiver's height above the series' place.
     */
    fun rangeError(elevation: Double, azimuth: Double? = null, climb: Double = 0.0): Double {
        require(elevation >= 3 && elevation <= 90) { "The elevation must be from 3 to 90 degrees, not $elevation." }
        val s = sin(elevation * RADIAN)
        val gradient = if (azimuth == null) 0.0 else north * cos(azimuth * RADIAN) + east * sin(azimuth * RADIAN)
        val delay = hydrostatic * exp(-climb / hydrostaticScale) * mapping(s, ah, bh, ch) +
            wet * exp(-climb / wetScale) * mapping(s, aw, bw, cw) +
            gradient / (s * tan(elevation * RADIAN) + 0.0032)
        require(climb.isFinite() && delay.isFinite()) { "The azimuth or the climb is not a usable number." }
        return delay
    }

    internal fun towards(next: TropoEpoch, at: Long): TropoEpoch {
        val share = (at - time).toDouble() / (next.time - time)
        return TropoEpoch(at, model, numbers.zip(next.numbers) { mine, other -> mine + share * (other - mine) })
    }
}

class TropoSeries private constructor(val epochs: List<TropoEpoch>) {
    /** Interpolates to a time in Unix milliseconds. The model is that of the last epoch at or before it. */
    fun at(time: Long): TropoEpoch {
        require(time in epochs.first().time..epochs.last().time) { "The time is outside the series." }
        val index = epochs.indexOfLast { it.time <= time }
        return if (epochs[index].time == time) epochs[index] else epochs[index].towards(epochs[index + 1], time)
    }

    companion object {
        fun parse(csv: String): TropoSeries {
            val lines = csv.split("\r\n", "\n")
            require(lines.size > 1 && lines.first() == HEADER) { "The first line is not the header of a series." }
            require(lines.last() == "") { "The last line has no newline, so the series may be cut short." }
            val epochs = lines.subList(1, lines.size - 1).mapIndexed { index, line ->
                requireNotNull(readRow(line)) { "Line ${index + 2} is not a date, a model and 13 numbers." }
            }
            require(epochs.isNotEmpty()) { "The series has no epochs." }
            require(epochs.zipWithNext().all { (one, next) -> one.time < next.time }) { "The times are out of order." }
            return TropoSeries(epochs)
        }
    }
}

private const val HEADER = "date,model,hydrostatic,wet,sigma,ah,bh,ch,aw,bw,cw,north,east,hydrostaticScale,wetScale"
private const val RADIAN = PI / 180
private val DATE = Regex("([0-9]{4})-([0-9]{2})-([0-9]{2})T([0-9]{2}):([0-9]{2}):([0-9]{2})\\.([0-9]{3})Z")
private val MODEL = Regex("[a-z0-9]{1,15}")
private val NUMBER = Regex("-?[0-9]{1,30}(\\.[0-9]{1,30})?")

private fun mapping(s: Double, a: Double, b: Double, c: Double) =
    (1 + a / (1 + b / (1 + c))) / (s + a / (s + b / (s + c)))

private fun readRow(line: String): TropoEpoch? {
    val cells = line.split(",")
    if (cells.size != 15 || !MODEL.matches(cells[1]) || !cells.drop(2).all(NUMBER::matches)) return null
    val epoch = TropoEpoch(readDate(cells[0]) ?: return null, cells[1], cells.drop(2).map { it.toDouble() })
    return epoch.takeIf { it.hydrostaticScale > 0 && it.wetScale > 0 }
}

/** Days from 1970 to the first of a month. Years count from March, so that a leap day comes last. */
private fun daysTo(year: Long, month: Long): Long {
    val y = if (month <= 2) year - 1 else year
    return 365 * y + y / 4 - y / 100 + y / 400 + (153 * ((month + 9) % 12) + 2) / 5 - 719468
}

private fun readDate(text: String): Long? {
    val parts = DATE.matchEntire(text)?.groupValues?.drop(1)?.map { it.toLong() } ?: return null
    val (year, month, day) = parts
    val (hour, minute, second, millisecond) = parts.drop(3)
    if (year < 1 || month !in 1..12 || day < 1 || hour > 23 || minute > 59 || second > 59) return null
    val days = daysTo(year, month) + day - 1
    if (days >= daysTo(year + month / 12, month % 12 + 1)) return null
    return (((days * 24 + hour) * 60 + minute) * 60 + second) * 1000 + millisecond
}
